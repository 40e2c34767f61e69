#include "solvers/safraless/latches/symbolic_counters.hpp"

#include <algorithm>
#include <optional>

#include "ltl/rewrite/step_relations.hpp"
#include "portfolio/latch_game.hpp"
#include "solvers/safraless/latches/obligations.hpp"
#include "solvers/safraless/latches/run_latches.hpp"
#include "symbolic/attractors.hpp"

namespace veil::safraless {
namespace {

using problem::Result;
using problem::Verdict;

/// Sifting alone would take seconds with more.
constexpr std::size_t max_counter_latches = 2'000;

/// The arena in which the system keeps the runs within a bound.
symbolic::Arena bounded_arena(const Circuit& circuit, RunLatches& runs, Bound bound) {
  symbolic::Arena arena{circuit.manager(), circuit.latches};
  arena.decided = {.system = arena.manager.constant(false),
                   .environment = runs.add_to(arena.latches, bound)};
  return arena;
}

std::optional<symbolic::Plan> stay_safe(Player /*system*/, const symbolic::Arena& arena,
                                        const automata::Turns& turns, symbolic::Record record) {
  return solve_safety_game(arena, turns, record);
}

}  // namespace

Result count_on_latches(const objective::Objective& objective, Player player, problem::Want want,
                        automata::Compiler& compiler, const portfolio::Settings& settings) {
  if (!objective.formula.is_ltl()) return {};
  base::Stopwatch watch;
  const bool is_system = player == Player::system;
  const automata::Turns turns = is_system ? objective.turns : swapped(objective.turns);
  Circuit circuit(ltl::look_back(is_system ? objective.formula : !objective.formula), turns);
  const ltl::Formula goal = Obligations(compiler, circuit).replace(circuit.goal());
  RunLatches runs(compiler.buchi(circuit.manager(), !goal), circuit);
  const double automata_seconds = watch.lap();

  const std::size_t states = std::max<std::size_t>(runs.size(), 1);
  for (Bound bound = 1; bound <= greatest_bound && bound * states <= max_counter_latches;
       bound *= 2) {
    const symbolic::Arena arena = bounded_arena(circuit, runs, bound);
    Result result = portfolio::decide_on_latches(
        arena, turns, {.system = want[player], .environment = problem::Form::none}, settings,
        stay_safe);
    if (result.verdict == Verdict::realizable) {
      result.verdict = is_system ? Verdict::realizable : Verdict::unrealizable;
      result.reason = is_system ? "the system's bounded game on latches"
                                : "the environment's bounded game on latches";
      base::accumulate(result.stats, {{"k", bound},
                                      {"ucw_states", runs.size()},
                                      {"antichain_size", 0},
                                      {"latches", arena.latches.size()},
                                      {"automata_seconds", automata_seconds}});
      return result;
    }
    if (!runs.counts()) break;
    note_exceeded(bound);
  }
  return {Verdict::unknown, "no bounded game was won"};
}

}  // namespace veil::safraless
