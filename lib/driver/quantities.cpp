#include "driver/quantities.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include "check/bayes/posterior.hpp"
#include "check/trace.hpp"
#include "driver/grace_period.hpp"
#include "driver/solvers.hpp"
#include "explain/allowance.hpp"
#include "io/report/words.hpp"
#include "model/listed/situations.hpp"
#include "portfolio/portfolio.hpp"
#include "solvers/posterior/solver.hpp"
#include "solvers/safraless/energy/solver.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/interruption.hpp"

namespace veil::driver {
namespace {

using numbers::Rational;
using problem::Problem;
using problem::Result;
using problem::Synthesis;
using problem::Verdict;

/// How long the best machine of a stopped search may take to measure.
constexpr runtime::Seconds measuring_grace_period{0.35};
/// A chance becomes a multiple of one in 2 to this.
constexpr std::size_t coins_of_a_chance = 16;
constexpr std::string_view unfair_average =
    "the worst average is above 'max_average', but perhaps only on runs that break the liveness of "
    "the assumptions";

bool is_constrained(const Problem& problem) {
  return problem.bounds_posteriors() || (problem.running_cost && problem.running_cost->max_average);
}

/// Whether the least budget for a window is searched for first, and then the least average with it.
bool seeks_budget_first(const Problem& problem) {
  return problem.window && !problem.budget && !problem.bounds_posteriors() &&
         !problem.running_cost.value().is_of_masks;
}

/// A worst average is computed over the runs whose prefixes can satisfy the assumptions. If those
/// have liveness, the runs that do satisfy them may all be cheaper.
bool counts_unfair_runs(const Problem& problem) {
  const auto& cost = problem.running_cost.value();
  return cost.mean == problem::Mean::worst && !cost.is_of_masks &&
         !model::is_safety(problem, problem.assumed());
}

bool seeks_set(const Problem& problem) { return !problem.hidden && !problem.secrets.empty(); }

/// Whether the problem only asks for the least average, with a given set and budget.
bool has_one_query(const Problem& problem) {
  return problem.running_cost && !problem.bounds_posteriors() && !seeks_set(problem) &&
         !seeks_budget_first(problem) &&
         problem.greatest_knowledge() != problem::Knowledge::transducer;
}

/// Gives the machine the form that was asked for, and says by how much that rounds its chances.
std::optional<Rational> convert(const Problem& problem, const SynthesisOptions& options,
                                Result& result) {
  const machine::ChanceMachine* table = result.controller ? result.controller->chances() : nullptr;
  if (table == nullptr || (table->uses_chance() && !options.fair_coins)) return std::nullopt;
  ltl::SignalSet coins;
  for (std::size_t k = 0; table->uses_chance() && k < coins_of_a_chance; ++k) {
    coins.push_back(problem.signals.coin(k));
  }
  machine::Machine listed =
      with_fair_coins(*table, base::sorted_set(coins), problem.early_signals());
  // States with the same behaviour may stand for different beliefs, which the proof tells apart.
  result.controller = problem.bounds_posteriors() ? std::move(listed) : minimize(listed);
  return coins.empty() ? std::nullopt : std::optional(Rational(1, std::int64_t{1} << coins.size()));
}

/// The problem in which the secrets that want the least bound have the one that was reached.
Problem with_bound(Problem problem, const std::optional<Rational>& least) {
  for (problem::Secret& secret : problem.secrets) {
    if (secret.wants_least && least) secret.max_posterior = least;
  }
  return problem;
}

/// Measures the answer's machine, and withdraws it unless all bounds are proved of it.
void confirm(const Problem& problem, const SynthesisOptions& options, Synthesis& synthesis) {
  Result& result = synthesis.outcome.result;
  const Problem posed =
      with_bound(problem, synthesis.rounding ? std::nullopt : result.kept_posterior);
  const auto measure = [&] {
    synthesis.figures = figures_of(posed, result.controller.value(),
                                   synthesis.outcome.choice.hidden, options.measurement);
  };
  runtime::should_stop() ? in_grace_period(measuring_grace_period, measure) : measure();
  if (auto& average = synthesis.figures.average) average->lower_bound = result.lower_bound;

  problem::Judgement judgement;
  std::optional<std::string> doubt = judge_figures(posed, synthesis.figures, judgement);
  if (judgement.over_average) {
    doubt = "the best machine that was found has the average " +
            io::number_text(synthesis.figures.average.value().value);
    if (result.lower_bound)
      *doubt += ", and none has less than " + io::number_text(result.lower_bound->to_double());
  }
  if (!judgement.guessed.empty()) doubt = "the machine passes a bound on a posterior";
  if (!doubt) return;
  if (synthesis.rounding)
    *doubt += " once its chances are rounded to fair coins; --table and --c keep them exact";
  result = {Verdict::unknown, std::move(*doubt), std::nullopt, std::move(result.stats),
            result.lower_bound};
  synthesis.figures = {};
  synthesis.rounding.reset();
}

/// Whether the Safraless pipeline's energy games apply. The other questions need the listed game.
bool plays_energy_games(const Problem& problem, const SynthesisOptions& options) {
  return options.pipeline == Pipeline::safraless && problem.running_cost &&
         problem.running_cost->mean == problem::Mean::worst && !problem.bounds_posteriors() &&
         problem.greatest_knowledge() != problem::Knowledge::transducer;
}

bool refutes_max_average(const Problem& problem, const Result& result) {
  const auto most = problem.running_cost ? problem.running_cost->max_average : std::nullopt;
  return most && result.lower_bound > most;
}

Result minimize_cost(const Problem& problem, const problem::Query& query,
                     const SynthesisOptions& options, const problem::Solver& on_listed_game) {
  if (!plays_energy_games(problem, options)) return on_listed_game(query);
  Result result = safraless::minimize_worst_average(problem, query, options.settings);
  if (result.verdict != Verdict::unknown || refutes_max_average(problem, result) ||
      runtime::should_stop()) {
    return result;
  }
  // The listed game has no limit on its counters, or on the different costs of a step.
  runtime::interruption_of([&] { result = on_listed_game(query); });
  return result;
}

/// The solver, with `max_average` as a reason to refute.
problem::Solver solver_for(const Problem& problem, const SynthesisOptions& options,
                           bool& coins_would_help) {
  const problem::Solver on_listed_game =
      posterior::make_solver(problem, options.settings.privacy, [&] { coins_would_help = true; });
  return [&problem, &options, on_listed_game](const problem::Query& query) {
    Result result = minimize_cost(problem, query, options, on_listed_game);
    if (!refutes_max_average(problem, result)) return result;
    if (counts_unfair_runs(problem)) {
      return Result{Verdict::unknown, std::string(unfair_average), std::nullopt,
                    std::move(result.stats)};
    }
    return Result{Verdict::unrealizable,
                  "no machine has an average below " +
                      io::number_text(result.lower_bound.value().to_double()),
                  std::nullopt, std::move(result.stats), result.lower_bound};
  };
}

/// The cheapest set, or the least budget for a window, with which the bounds can be kept. The
/// shortcuts of the usual search reason about "never knows", so this one tries each set.
problem::SearchOutcome choose_set(Problem problem, const SynthesisOptions& options) {
  if (problem.running_cost && !problem.running_cost->max_average) problem.running_cost.reset();
  bool ignored = false;
  const problem::Solver with_bounds = solver_for(problem, options, ignored);
  const Problem without_bounds = qualitative_part(problem);
  const problem::Solver qualitative = make_solver(without_bounds, options);
  // The games with costs refute only the safety closure, and would try ever more patience on a set
  // that fails for liveness.
  const auto solve = [&](const problem::Query& query) {
    Result result = qualitative(query);
    if (result.verdict == Verdict::unrealizable) return result;
    return with_bounds(query);
  };
  return hiding::search(
      problem, solve,
      {hiding::Algorithm::exhaustive, options.search.goal, problem::Want::verdict, false});
}

void solve(const Problem& problem, const SynthesisOptions& options, Synthesis& synthesis) {
  Result& result = synthesis.outcome.result;
  Result found;
  problem::Query query = problem::query_for(problem, synthesis.outcome.choice.hidden);
  if (seeks_budget_first(problem)) query.budget = synthesis.outcome.choice.cost;
  if (has_one_query(problem) && result.controller && result.lower_bound) {
    found = result;  // The search for the cheapest machine has won its race.
  } else {
    const auto interruption = explain::failure_of(
        [&] { found = solver_for(problem, options, synthesis.coins_would_help)(query); });
    if (interruption) found.reason = *interruption;
    base::accumulate(found.stats, result.stats);
  }
  // The machine for the qualitative part meets all that is asked, though perhaps at a high cost.
  if (found.verdict == Verdict::unknown && !problem.bounds_posteriors() && result.controller) {
    found = {Verdict::realizable, result.reason, result.controller, found.stats, found.lower_bound};
    synthesis.coins_would_help = false;
  }
  result = std::move(found);
  synthesis.refuted_posterior = result.refuted_posterior;
  synthesis.rounding = outside_run([&] { return convert(problem, options, result); });
  if (result.controller) confirm(problem, options, synthesis);
}

}  // namespace

bool has_quantities(const Problem& problem) {
  return problem.bounds_posteriors() || problem.running_cost;
}

Problem qualitative_part(Problem problem) {
  if (!problem.bounds_posteriors()) return problem;
  problem.observers.emplace_back();
  for (problem::Secret& secret : problem.secrets) {
    if (!secret.max_posterior) continue;
    secret.formula = problem.pool->constant(false);
    secret.observer = problem.observers.size() - 1;
  }
  return problem;
}

problem::Solver with_minimizer(const Problem& problem, const SynthesisOptions& options,
                               problem::Solver qualitative) {
  if (!has_one_query(problem) || options.settings.method == portfolio::Method::paper) {
    return qualitative;
  }
  return [&problem, &options, qualitative = std::move(qualitative)](const problem::Query& query) {
    if (query.want.system == problem::Form::none || query.secrets.size() < problem.secrets.size()) {
      return qualitative(query);
    }
    portfolio::Portfolio race(options.settings);
    race.add(portfolio::schedule::beside_minimizer, [&] { return qualitative(query); });
    race.add(portfolio::schedule::minimizer, [&] {
      bool ignored = false;
      Result found;
      explain::failure_of(
          [&] { found = solver_for(problem, options, ignored)(query_for(problem, query.hidden)); });
      // Only the other solver can explain a refutation.
      return portfolio::only(Verdict::realizable, std::move(found));
    });
    return race.first_verdict();
  };
}

void meet_quantities(const Problem& problem, const SynthesisOptions& options,
                     Synthesis& synthesis) {
  if (!is_constrained(problem) && options.search.want == problem::Want::verdict) return;
  if (is_constrained(problem) && (seeks_set(problem) || seeks_budget_first(problem))) {
    synthesis.outcome = choose_set(problem, options);
    if (synthesis.verdict() != Verdict::realizable) return;
  }
  const problem::SearchOutcome before = synthesis.outcome;
  solve(problem, options, synthesis);
  if (synthesis.verdict() != Verdict::unknown || !options.fair_coins ||
      !problem.bounds_posteriors() || !problem.coins || runtime::should_stop()) {
    return;
  }

  // A machine that touches its bound passes it once it is rounded, so this one leaves some room.
  Problem stricter = problem;
  for (problem::Secret& secret : stricter.secrets) {
    if (secret.max_posterior.value_or(1) < 1) *secret.max_posterior *= Rational(99, 100);
  }
  Synthesis second{synthesis.privacy, before};
  SynthesisOptions exact = options;
  exact.fair_coins = false;
  solve(stricter, exact, second);
  if (second.verdict() != Verdict::realizable) return;
  second.outcome.result.lower_bound = synthesis.outcome.result.lower_bound;
  second.rounding = convert(problem, options, second.outcome.result);
  confirm(problem, options, second);
  if (second.verdict() == Verdict::realizable) synthesis = std::move(second);
}

problem::Figures figures_of(const Problem& problem, const machine::Controller& controller,
                            const ltl::SignalSet& hidden, const check::Measurement& measurement) {
  problem::Figures figures;
  figures.unmeasured = explain::failure_of([&] {
    try {
      check::measure(problem, controller, hidden, measurement, figures);
    } catch (const check::NoProbabilities& error) {
      throw text::InputError(error.what());
    }
  });
  return figures;
}

std::optional<std::string> judge_figures(const Problem& problem, const problem::Figures& figures,
                                         problem::Judgement& judgement) {
  std::optional<std::string> doubt;
  for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
    const Rational bound = problem.secrets[k].max_posterior.value_or(1);
    if (bound == 1) continue;
    const auto& posterior = figures.posteriors.value()[k];
    if (!posterior) {
      doubt = figures.unmeasured;
    } else if (posterior->highest.posterior > bound) {
      judgement.guessed.push_back(k);
    } else if (posterior->bound > bound) {
      doubt = fmt::format("the highest posterior of {} is proved only to lie between {} and {}",
                          io::secret_title(problem.secrets[k]),
                          io::number_text(posterior->highest.posterior.to_double()),
                          io::number_text(posterior->bound.to_double()));
    }
  }
  if (const auto most = problem.running_cost ? problem.running_cost->max_average : std::nullopt) {
    if (!figures.average) return figures.unmeasured;
    const problem::Average& average = *figures.average;
    if (average.exact.value() <= *most) return doubt;
    if (counts_unfair_runs(problem) &&
        !check::satisfies(problem, problem.assumed(), average.dearest.value())) {
      return std::string(unfair_average);
    }
    judgement.over_average = true;
  }
  return doubt;
}

}  // namespace veil::driver
