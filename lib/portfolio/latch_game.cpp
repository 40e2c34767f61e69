#include "portfolio/latch_game.hpp"

#include <utility>

#include "portfolio/assembly.hpp"
#include "support/limits/run.hpp"
#include "symbolic/controller.hpp"
#include "symbolic/muller/recursion.hpp"

namespace veil::portfolio {

using automata::Player;
using problem::Form;
using problem::Verdict;

problem::Result decide_on_latches(symbolic::Arena arena, problem::Want want,
                                  const Settings& settings, const LatchSolver& solver) {
  runtime::report("stage", "solving");
  runtime::report_size("latches", arena.model.latches.size());
  runtime::Stopwatch watch;
  Player player = Player::system;
  const auto change_sides = [&] {
    std::swap(arena.decided.system, arena.decided.environment);
    arena.model.turns = swapped(std::move(arena.model.turns));
    player = opponent(player);
  };
  const auto solve = [&] {
    return solver(player, arena,
                  want[player] == Form::none ? symbolic::Record::winner : symbolic::Record::plan);
  };
  if (want.system == Form::none && want.environment != Form::none) change_sides();
  std::optional<symbolic::Plan> plan = solve();
  const Player winner = plan ? player : opponent(player);
  problem::Result result{winner == Player::system ? Verdict::realizable : Verdict::unrealizable};
  result.stats["game_seconds"] = watch.lap();
  if (want[winner] == Form::none) return result;

  if (!plan) {
    change_sides();
    plan = solve();
  }
  result.controller =
      symbolic::controller_of(plan.value(), arena, max_listed_edges(want[winner], settings));
  result.stats["machine_seconds"] = watch.lap();
  return result;
}

problem::Result decide_muller_game(const symbolic::MullerGame& game, problem::Want want,
                                   const Settings& settings) {
  const symbolic::MullerCondition& condition = game.condition;
  problem::Result result = decide_on_latches(
      game.arena, want, settings,
      [&](Player player, const symbolic::Arena& arena, symbolic::Record record) {
        const dd::Diagram won = player == Player::system ? condition.accepted : !condition.accepted;
        return solve_muller_game(arena, {condition.colours, won}, record);
      });
  base::accumulate(result.stats, {{"latches", game.arena.model.latches.size()},
                                  {"colours", condition.colours.size()}});
  return result;
}

}  // namespace veil::portfolio
