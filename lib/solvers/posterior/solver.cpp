#include "solvers/posterior/solver.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "check/bayes/measure.hpp"
#include "check/judge.hpp"
#include "solvers/average/policy.hpp"
#include "solvers/posterior/game_solver.hpp"
#include "support/limits/stopped.hpp"

namespace veil::posterior {
namespace {

using problem::Knowledge;
using problem::Problem;
using problem::Query;
using problem::Result;
using problem::Verdict;

/// With liveness, more patience lowers the cost ever less. A bound on a posterior makes each
/// further game much dearer.
constexpr std::uint32_t enough_patience = 16;
constexpr std::uint32_t enough_patience_under_bounds = 2;
constexpr std::uint32_t max_patience = 1U << 16;

/// Tries the game with rising patience, and keeps the cheapest machine.
void solve_with_liveness(const Problem& problem, const Query& query, model::Rules rules,
                         GameSolver& solver, Findings& findings) {
  const std::uint32_t enough =
      rules.tracked.empty() ? enough_patience : enough_patience_under_bounds;
  const TimeShare time(0.6);
  std::optional<double> least;
  for (std::uint32_t patience = 1; patience <= max_patience && !findings.is_refuted;
       patience *= 2) {
    rules.patience = patience;
    runtime::report("k", std::to_string(patience));
    const auto game = model::list_situations(problem, rules);
    Findings found = findings;
    found.machine.reset();
    if (game) solver.solve(*game, found);
    if (!found.machine) {
      found.machine = std::move(findings.machine);
      findings = std::move(found);
      continue;
    }
    if (!problem.running_cost) {
      findings = std::move(found);
      return;
    }
    problem::Average average = check::average_of(problem, *found.machine, query.hidden);
    average.lower_bound = found.lower_bound;
    if (!least || average.value < *least) findings = std::move(found);
    least = std::min(least.value_or(average.value), average.value);
    const auto& most = problem.running_cost->max_average;
    if (most && findings.lower_bound > most) return;
    const bool is_within = !most || (average.exact && average.exact <= most);
    if (average.is_optimal() || (is_within && (patience >= enough || time.is_over()))) return;
  }
}

Result result_of(const Problem& problem, Findings findings, const std::string& interruption) {
  const bool is_exact = model::game_has_every_machine(problem);
  Result result{.stats = std::move(findings.stats)};
  if (is_exact) {
    result.lower_bound = findings.lower_bound;
    result.refuted_posterior = findings.refuted_posterior;
  }
  if (findings.machine) {
    result.verdict = Verdict::realizable;
    result.reason = "a strategy of the game of situations";
    result.controller = problem.masks.empty()
                            ? std::move(*findings.machine)
                            : average::with_idle_state(std::move(*findings.machine));
    result.kept_posterior = findings.kept_posterior;
  } else if (findings.is_refuted && is_exact) {
    result.verdict = Verdict::unrealizable;
    result.reason = "priced views show that every machine passes a bound on a posterior";
  } else if (findings.is_refuted) {
    result.reason = "no machine that keeps the assumptions satisfiable solves the problem";
  } else if (findings.needs_chance) {
    result.reason = "the bounds were kept only with chance, which the problem does not allow";
  } else {
    result.reason =
        interruption.empty() ? "neither a machine nor a refutation was found" : interruption;
  }
  return result;
}

Result solve(const Problem& problem, const Query& query, problem::Privacy privacy,
             const std::function<void()>& when_coins_help) {
  model::Rules rules = model::rules_of(problem, query, privacy);
  rules.tracked = tracked_secrets(problem, query);
  runtime::report("stage", "listing situations");
  const auto closure = model::list_situations(problem, rules);
  if (!closure) {
    Result result = result_of(problem, {.is_refuted = true}, "");
    if (result.verdict == Verdict::unrealizable)
      result.reason = "the environment wins the safety closure";
    return result;
  }
  runtime::report("stage", "solving");
  Findings findings{.stats = {{"situations", closure->size()}}};
  std::string interruption;
  try {
    GameSolver solver(problem, query, rules.tracked, *closure);
    if (model::is_safety(problem, rules.guarantee)) {
      solver.solve(*closure, findings);
    } else {
      solve_with_liveness(problem, query, rules, solver, findings);
    }
  } catch (const runtime::Stopped& stop) {
    interruption = stop.what();
  }
  if (findings.needs_chance && !findings.machine && when_coins_help) when_coins_help();
  return result_of(problem, std::move(findings), interruption);
}

/// The secrets without a bound that the machine gives away to an observer who knows it.
std::vector<std::size_t> leaked(const Problem& problem, const Query& query,
                                const machine::Controller& controller) {
  std::vector<std::size_t> secrets = query.secrets;
  std::erase_if(secrets, [&](std::size_t k) {
    return !problem.secrets[k].is_about_knowing() ||
           problem.observers[problem.secrets[k].observer].knows != Knowledge::transducer ||
           !check::Judge(problem, controller).leak(k, query.hidden);
  });
  return secrets;
}

}  // namespace

problem::Solver make_solver(const Problem& problem, problem::Privacy privacy,
                            std::function<void()> when_coins_help) {
  return [&problem, privacy, when_coins_help = std::move(when_coins_help)](const Query& query) {
    Result result = solve(problem, query, privacy, when_coins_help);
    const std::optional<Rational> lower_bound = result.lower_bound;
    const std::optional<Rational> refuted = result.refuted_posterior;
    Result leaking{.reason = "the machines that were found let the observer be sure of a secret",
                   .lower_bound = lower_bound};
    // A bound below 1 asks for more than the problem does, so what refutes it refutes nothing.
    for (Problem stricter = problem; result.controller;) {
      const std::vector<std::size_t> secrets = leaked(stricter, query, *result.controller);
      if (secrets.empty()) break;
      for (const std::size_t k : secrets) {
        if (!problem.secrets[k].guessed_formula()) return leaking;
        stricter.secrets[k].max_posterior = Rational(99, 100);
      }
      result = solve(stricter, query, privacy, {});
      if (!result.controller) return leaking;
      result.lower_bound = lower_bound;
      result.refuted_posterior = refuted;
    }
    return result;
  };
}

}  // namespace veil::posterior
