#include "solvers/posterior/game_solver.hpp"

#include <algorithm>
#include <utility>

#include "check/bayes/measure.hpp"
#include "check/bayes/posterior.hpp"
#include "solvers/average/policy.hpp"
#include "solvers/posterior/descent.hpp"
#include "solvers/posterior/relaxation.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/time_slice.hpp"

namespace veil::posterior {
namespace {

constexpr std::size_t rounds_to_decide = 200;
constexpr std::size_t rounds_for_one_bound = 10;
constexpr std::int64_t parts_of_the_least_bound = 200;
/// The sizes, in moves, of the linear programs that give lower bounds.
constexpr std::size_t first_relaxation = 400;
constexpr std::size_t largest_relaxation = 6'400;
/// Beyond this, the beliefs of a game without bounds have too many dimensions to be of use.
constexpr std::uint32_t max_situations_for_guesses = 12;

/// The fraction with the least denominator in the middle half of an interval.
Rational simple_midpoint(const Rational& low, const Rational& high) {
  const Rational quarter = (high - low) / 4;
  for (std::int64_t parts = 2;; ++parts) {
    Rational candidate = round_down(high - quarter, parts);
    if (candidate >= low + quarter) return candidate;
  }
}

average::Optimum optimum_of(const problem::RunningCost& cost, const Situations& situations) {
  return cost.mean == problem::Mean::worst ? average::least_worst_average(situations)
                                           : average::least_expected_average(situations);
}

/// False if the time ran out.
bool raise_lower_bound(const GuessingGame& relaxed, std::size_t moves, Findings& findings) {
  return runtime::ends_within(TimeShare(0.2).left(), [&] {
    findings.lower_bound = std::max(findings.lower_bound, least_cost_bound(relaxed, moves));
  });
}

}  // namespace

std::vector<std::size_t> tracked_secrets(const problem::Problem& problem,
                                         const problem::Query& query) {
  std::vector<std::size_t> secrets = query.secrets;
  std::erase_if(secrets, [&](std::size_t k) {
    return problem.secrets[k].max_posterior.value_or(1) == 1 && !problem.secrets[k].wants_least;
  });
  if (problem.running_cost) {
    for (const problem::Guess& guess : problem.running_cost->guesses)
      secrets.push_back(guess.secret);
  }
  return base::sorted_set(std::move(secrets));
}

GuessingGame GameSolver::game_on(const Situations& situations, Side side,
                                 const Rational& least) const {
  GuessingGame game{situations};
  problem::Observer observer = problem_.observer_of(tracked_.front(), query_.hidden);
  for (std::size_t i = 0; i < tracked_.size(); ++i) {
    const ltl::SignalSet unseen = problem_.observer_of(tracked_[i], query_.hidden).hidden;
    observer.hidden = side == Side::machine ? base::set_intersection(observer.hidden, unseen)
                                            : base::set_union(observer.hidden, unseen);
    const problem::Secret& secret = problem_.secrets[tracked_[i]];
    const Rational bound = secret.wants_least ? least : secret.max_posterior.value_or(1);
    if (bound < 1 && base::contains(query_.secrets, tracked_[i])) game.bound(i, bound);
    for (const auto& guess : problem_.running_cost.value_or(problem::RunningCost{}).guesses) {
      if (guess.secret == tracked_[i]) game.charge(i, guess.price);
    }
  }
  base::Numbering<ltl::SignalSet> observations;
  for (const ltl::SignalSet& letter : situations.letters) {
    game.sight.push_back(observations(problem_.seen_by(observer, letter)));
  }
  return game;
}

Rational GameSolver::least_bound(const Situations& situations, Findings& findings) const {
  const auto wants_least = [&](std::size_t k) { return problem_.secrets[k].wants_least; };
  if (std::ranges::none_of(tracked_, wants_least)) return 1;
  const TimeShare time(0.4);
  Rational low = 0;
  Rational high = 1;
  // A secret that the machine can avoid altogether has the bound 0, which no midpoint reaches.
  for (Rational bound = 0; high - low > Rational(1, parts_of_the_least_bound) && !time.is_over();
       bound = simple_midpoint(low, high)) {
    runtime::report("posterior", bound.text());
    const GuessingGame game = game_on(situations, Side::machine, bound);
    Feasibility found = decide(game, game_on(closure_, Side::refutation, bound),
                               rounds_for_one_bound, TimeShare(0.1));
    auto machine = found.beliefs ? found.beliefs->machine() : std::nullopt;
    const bool is_kept = machine && (problem_.coins || !machine->uses_chance());
    if (found.is_refuted) findings.refuted_posterior = bound;
    if (is_kept) {
      findings.machine = std::move(machine);
      findings.kept_posterior = bound;
    }
    (is_kept ? high : low) = bound;
    if (high == 0) break;
  }
  findings.kept_posterior = high;
  return high;
}

void GameSolver::offer(machine::ChanceMachine machine, Findings& findings) const {
  if (!problem_.coins && machine.uses_chance()) {
    findings.needs_chance = true;
    return;
  }
  const auto cost_of = [&](const machine::ChanceMachine& table) {
    return check::average_of(problem_, table, query_.hidden).value;
  };
  // The searches estimate only an expected cost, and that of guesses only from above.
  const auto& cost = problem_.running_cost;
  const bool must_measure =
      cost && (!cost->guesses.empty() || cost->mean == problem::Mean::worst || !problem_.coins);
  if (findings.machine && must_measure && cost_of(*findings.machine) <= cost_of(machine)) return;
  findings.machine = std::move(machine);
}

void GameSolver::offer_if_private(machine::ChanceMachine machine, const Rational& least,
                                  Findings& findings) const {
  const check::Chain chain = check::chain_of(problem_, machine, check::max_chain_edges);
  for (const std::size_t k : tracked_) {
    const problem::Secret& secret = problem_.secrets[k];
    const Rational bound = secret.wants_least ? least : secret.max_posterior.value_or(1);
    if (bound < 1 &&
        check::BayesianObserver(problem_, chain, k, query_.hidden).measure(1).bound > bound)
      return;
  }
  offer(std::move(machine), findings);
}

void GameSolver::solve_for_cost(const Situations& situations, Findings& findings) const {
  if (!problem_.running_cost) {
    findings.machine = average::machine_of(situations, average::first_policy(situations));
    return;
  }
  const average::Optimum optimum = optimum_of(*problem_.running_cost, situations);
  findings.machine = average::machine_of(situations, optimum.policy);
  if (&situations == &closure_) findings.lower_bound = optimum.lower_bound;
  if (!findings.lower_bound) {
    findings.lower_bound = optimum_of(*problem_.running_cost, closure_).lower_bound;
  }
}

void GameSolver::solve(const Situations& situations, Findings& findings) const {
  if (tracked_.empty()) return solve_for_cost(situations, findings);
  Findings unbounded{.lower_bound = findings.lower_bound};
  solve_for_cost(situations, unbounded);
  findings.lower_bound = unbounded.lower_bound;

  const Rational least = least_bound(situations, findings);
  const GuessingGame game = game_on(situations, Side::machine, least);
  const GuessingGame relaxed = game_on(closure_, Side::refutation, least);
  if (!game.has_bounds() || !problem_.coins)
    offer_if_private(unbounded.machine.value(), least, findings);
  if (findings.machine && !problem_.running_cost) return;

  const TimeShare time(0.5);
  std::optional<BeliefSet> beliefs;
  if (game.has_bounds() || situations.size() <= max_situations_for_guesses) {
    Feasibility found = decide(game, relaxed, rounds_to_decide, TimeShare(0.8));
    findings.is_refuted = found.is_refuted;
    auto machine = found.beliefs ? found.beliefs->machine() : std::nullopt;
    if (!machine) return;
    offer(std::move(*machine), findings);
    beliefs.emplace(std::move(*found.beliefs));
  }
  if (!problem_.running_cost) return;

  raise_lower_bound(relaxed, std::max(first_relaxation, closure_.move_count()), findings);
  if (!game.has_bounds() && problem_.coins) {
    if (auto machine = descend(game, TimeShare(0.4).left())) offer(std::move(*machine), findings);
  }
  if (beliefs) {
    lower_cost(*beliefs, findings.lower_bound, time,
               [&](machine::ChanceMachine machine) { offer(std::move(machine), findings); });
    findings.stats["beliefs"] = static_cast<double>(beliefs->size());
  }
  if (!findings.machine) return;
  problem::Average average = check::average_of(problem_, *findings.machine, query_.hidden);
  for (std::size_t moves = 4 * first_relaxation; moves <= largest_relaxation; moves *= 4) {
    average.lower_bound = findings.lower_bound;
    if (average.is_optimal() || !raise_lower_bound(relaxed, moves, findings)) return;
  }
}

}  // namespace veil::posterior
