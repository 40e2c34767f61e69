#include "portfolio/decomposition.hpp"

#include <algorithm>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "objective/context.hpp"
#include "objective/groups.hpp"
#include "objective/quantifiers.hpp"
#include "portfolio/assembly.hpp"
#include "portfolio/schedule.hpp"
#include "portfolio/stages.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::portfolio {
namespace {

using automata::Player;
using ltl::Formula;
using ltl::SignalSet;

/// Sets each signal of one polarity to the value that its owner prefers, until none is left, and
/// adds those that became true to `raised`.
Formula fix_monotone_signals(Formula formula, const SignalSet& outputs, SignalSet& raised) {
  for (;;) {
    const auto [positive, negative] = polarity(formula);
    const SignalSet only_positive = base::set_difference(positive, negative);
    const SignalSet monotone =
        base::set_union(only_positive, base::set_difference(negative, positive));
    if (monotone.empty()) return formula;
    const SignalSet only_negative = base::set_difference(monotone, only_positive);
    raised = base::set_union(raised, base::set_union(base::set_intersection(only_positive, outputs),
                                                     base::set_difference(only_negative, outputs)));
    ltl::Pool& pool = formula.pool();
    formula = substitute(formula, [&](ltl::Signal signal) {
      if (!base::contains(monotone, signal)) return pool.signal(signal);
      return pool.constant(base::contains(only_positive, signal) ==
                           base::contains(outputs, signal));
    });
  }
}

objective::Objective restricted(Formula formula, automata::Turns turns) {
  const SignalSet present = signals_of(formula);
  for (automata::Turn& turn : turns) turn.signals = base::set_intersection(turn.signals, present);
  return {formula, std::move(turns)};
}

/// Conjuncts that share no output are won or lost apart.
std::vector<Formula> independent_parts(Formula formula, const SignalSet& outputs) {
  std::vector<Formula> best{formula};
  for (const auto guards : {ltl::Guards::boolean, ltl::Guards::any}) {
    auto [free, groups] = objective::group_by(outputs, conjuncts(formula, guards));
    if (!free.empty()) groups.push_back(std::move(free));
    if (groups.size() <= best.size()) continue;
    best.clear();
    for (const auto& group : groups) best.push_back(factor_guards(formula.pool().all_of(group)));
  }
  return best;
}

/// Stops at the first part that is unrealizable, which a hard part before it must not delay.
std::vector<problem::Result> solve_all(const std::vector<objective::Objective>& parts,
                                       problem::Want want, const Settings& settings,
                                       const GameSolver& solve) {
  const auto solve_part = [&](const objective::Objective& part) {
    problem::Result result = solve(part, want);
    if (settings.keeps_stages && result.constructions.empty()) keep(result, part);
    return result;
  };
  if (parts.size() == 1) return {solve_part(parts.front())};

  std::vector<problem::Result> results(parts.size(),
                                       {problem::Verdict::unknown, "a part was too large"});
  runtime::TaskGroup group;
  std::size_t started = 0;
  const auto start_next = [&] {
    if (started < parts.size()) {
      group.start([&, i = started++] { results[i] = solve_part(parts[i]); });
    }
  };
  for (std::size_t i = 0; i < schedule::max_parts_at_once; ++i) start_next();
  while (const auto part = group.next_finished()) {
    if (results[*part].verdict == problem::Verdict::unrealizable)
      return {std::move(results[*part])};
    start_next();
  }
  return results;
}

}  // namespace

problem::Result solve_in_parts(const objective::Objective& objective, problem::Want want,
                               const Settings& settings, const GameSolver& solve) {
  runtime::report("stage", "simplifying");
  runtime::Stopwatch watch;
  const SignalSet outputs = signals_of(objective.turns, Player::system);
  SignalSet raised;
  Formula formula = objective::narrow_quantifiers(objective.formula);
  for (int round = 0; round < 2; ++round) {
    if (settings.uses(Technique::invariants)) formula = objective::simplify_in_context(formula);
    if (settings.uses(Technique::polarity)) {
      formula = fix_monotone_signals(formula, outputs, raised);
    }
  }

  std::vector<objective::Objective> parts;
  if (!formula.is_true() && !formula.is_false()) {
    for (const Formula part : settings.uses(Technique::decomposition)
                                  ? independent_parts(formula, outputs)
                                  : std::vector{formula}) {
      parts.push_back(restricted(part, objective.turns));
    }
  }
  problem::Result whole{
      formula.is_false() ? problem::Verdict::unrealizable : problem::Verdict::realizable,
      "simplification",
      std::nullopt,
      {{"simplification_seconds", watch.lap()}}};
  runtime::report("stage", "solving");
  std::vector<problem::Result> results = solve_all(parts, want, settings, solve);
  if (settings.keeps_stages) keep(whole, objective);
  for (problem::Result& result : results) {
    if (result.verdict == problem::Verdict::unknown) return std::move(result);
    whole.constructions.insert(whole.constructions.end(), result.constructions.begin(),
                               result.constructions.end());
  }
  if (!results.empty()) {
    // Sizes and bounds of different games do not add up, so the hardest part speaks for all.
    const problem::Result& hardest = *std::ranges::max_element(
        results, {}, [](const problem::Result& result) { return base::seconds_in(result.stats); });
    whole.verdict = hardest.verdict;
    whole.reason = hardest.reason;
    base::accumulate(whole.stats, hardest.stats);
    whole.stats["parts"] = static_cast<double>(parts.size());
  }

  const Player winner =
      whole.verdict == problem::Verdict::realizable ? Player::system : Player::environment;
  if (want[winner] == problem::Form::none) return whole;
  runtime::report("stage", "extracting");
  SignalSet fixed = signals_of(objective.turns, winner);
  std::vector<machine::Controller> machines;
  for (problem::Result& result : results) {
    fixed = base::set_difference(
        fixed, machines.emplace_back(std::move(result.controller.value())).outputs());
  }
  const SignalSet read = signals_of(objective.turns, opponent(winner));
  whole.controller =
      assemble(machine::from_word({{}, {raised}}, read, fixed), machines, want[winner], settings);
  return whole;
}

}  // namespace veil::portfolio
