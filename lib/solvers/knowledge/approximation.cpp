#include "solvers/knowledge/approximation.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "solvers/knowledge/coinless/game.hpp"
#include "solvers/knowledge/game/game.hpp"
#include "support/limits/run.hpp"

namespace veil::knowledge {
namespace {

using problem::Result;
using problem::Verdict;

constexpr auto won = "the knowledge game";

bool is_exact(const BeliefArena& arena, const Conditions& conditions) {
  return conditions.has_exact_secrets && !arena.has_liveness && arena.assumptions.are_exact;
}

/// Proposes a lean strategy first, and then the one that leaves the most doubt.
Result judge_strategies(const Instance& instance, const BeliefArena& arena, KnowledgeGame& game,
                        const dd::Diagram& start) {
  const Strategy lean = game.strategy_from(start);
  Result result = instance.judged(implement(instance.problem, arena, lean), won);
  if (result.verdict == Verdict::realizable) return result;
  const Strategy widest = game.strategy_from(game.solve(Choices::all).value());
  return instance.judged(implement(instance.problem, arena, widest), won);
}

Result play_once(const Instance& instance, const BeliefArena& arena, const Conditions& conditions) {
  KnowledgeGame game(arena);
  const std::optional<dd::Diagram> start = game.solve(Choices::few);
  Result result;
  if (!start) {
    if (!conditions.bound)
      result = {Verdict::unrealizable, "the knowledge game is lost, even with coins"};
  } else if (is_exact(arena, conditions)) {
    result = {Verdict::realizable, won};
    if (instance.want.system != problem::Form::none)
      result.controller = implement(instance.problem, arena, game.strategy_from(*start));
  } else {
    result = judge_strategies(instance, arena, game, *start);
  }
  result.stats = {{"beliefs", static_cast<double>(game.explored())},
                  {"situation_latches", static_cast<double>(arena.latches.size())}};
  return result;
}

Result play_once_without_coins(const Instance& instance, const BeliefArena& arena,
                               const Conditions& conditions) {
  constexpr auto reason = "the knowledge game without coins";
  std::optional<machine::Machine> machine =
      win_without_coins(instance.problem, arena, conditions.is_cut_off);
  if (!machine) return {};
  if (is_exact(arena, conditions)) return {Verdict::realizable, reason, std::move(*machine)};
  return instance.judged(std::move(*machine), reason);
}

Result at_rising_horizons(const Instance& instance, automata::Compiler& compiler,
                          const Approximation& approximation,
                          Result (*play_at)(const Instance&, const BeliefArena&,
                                            const Conditions&)) {
  for (std::uint32_t horizon = 1;;) {
    runtime::report("horizon", std::to_string(horizon));
    const Conditions conditions = approximation(horizon);
    const BeliefArena arena(instance.problem, compiler, conditions);
    Result result = play_at(instance, arena, conditions);
    const bool has_counters = conditions.bound && arena.has_liveness;
    if (result.verdict != Verdict::unknown || !(has_counters || conditions.is_cut_off))
      return result;
    // Each game costs a multiple of the one before, so small steps would only repeat the work.
    horizon += std::max(1U, horizon / 2);
  }
}

}  // namespace

Result play(const Instance& instance, automata::Compiler& compiler,
            const Approximation& approximation) {
  return at_rising_horizons(instance, compiler, approximation, play_once);
}

Result play_without_coins(const Instance& instance, automata::Compiler& compiler) {
  return at_rising_horizons(instance, compiler, std::bind_front(with_counters, std::cref(instance)),
                            play_once_without_coins);
}

Result try_most_permissive(const Instance& instance, automata::Compiler& compiler) {
  const BeliefArena arena(instance.problem, compiler, {.guarantees = {instance.problem.spec}});
  const dd::Diagram starts = arena.initial & arena.safe;
  if (starts.is_false()) return {};
  const Strategy strategy = most_permissive(arena, arena.some_situation(starts));
  return instance.judged(implement(instance.problem, arena, strategy),
                         "coins that choose among all safe moves");
}

}  // namespace veil::knowledge
