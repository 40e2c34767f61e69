#include "solvers/safraless/latches/symbolic_counters.hpp"

#include <algorithm>
#include <optional>

#include "ltl/rewrite/step_relations.hpp"
#include "portfolio/latch_game.hpp"
#include "solvers/safraless/latches/obligations.hpp"
#include "solvers/safraless/latches/run_latches.hpp"
#include "support/limits/run.hpp"
#include "symbolic/attractors.hpp"

namespace veil::safraless {
namespace {

using problem::Result;
using problem::Verdict;

/// With more latches than this, reordering the variables alone would take seconds.
constexpr std::size_t max_counter_latches = 2'000;

/// The arena in which the system keeps the runs within a bound.
symbolic::Arena bounded_arena(const model::System& system, RunLatches& runs, Bound bound) {
  symbolic::Arena arena{system};
  arena.decided = {.system = arena.model.manager().constant(false),
                   .environment = runs.add_to(arena.model.latches, bound)};
  return arena;
}

std::optional<symbolic::Plan> stay_safe(Player /*system*/, const symbolic::Arena& arena,
                                        symbolic::Record record) {
  return solve_safety_game(arena, record);
}

}  // namespace

Result count_on_latches(const objective::Objective& objective, Player player, problem::Want want,
                        automata::Compiler& compiler, const portfolio::Settings& settings) {
  if (!objective.formula.is_ltl()) return {};
  runtime::report("stage", "translating");
  runtime::Stopwatch watch;
  const bool is_system = player == Player::system;
  const ltl::Formula formula = ltl::look_back(is_system ? objective.formula : !objective.formula);
  model::System system({formula}, is_system ? objective.turns : swapped(objective.turns),
                       model::System::Order::dynamic);
  const ltl::Formula goal = Obligations(compiler, system).replace(system.without_past(formula));
  RunLatches runs(compiler.buchi(system.manager(), !goal), system);
  const double automata_seconds = watch.lap();

  runtime::report_size("ucw_states", runs.size());
  const std::size_t states = std::max<std::size_t>(runs.size(), 1);
  for (Bound bound = 1; bound <= greatest_bound && bound * states <= max_counter_latches;
       bound *= 2) {
    runtime::report_size("k", bound);
    const symbolic::Arena arena = bounded_arena(system, runs, bound);
    Result result = portfolio::decide_on_latches(
        arena, {.system = want[player], .environment = problem::Form::none}, settings, stay_safe);
    if (result.verdict == Verdict::realizable) {
      result.verdict = is_system ? Verdict::realizable : Verdict::unrealizable;
      result.reason = is_system ? "the system's bounded game on latches"
                                : "the environment's bounded game on latches";
      base::accumulate(result.stats, {{"k", bound},
                                      {"ucw_states", runs.size()},
                                      {"antichain_size", 0},
                                      {"latches", arena.model.latches.size()},
                                      {"automata_seconds", automata_seconds}});
      return result;
    }
    if (!runs.counts()) break;
    note_exceeded(bound);
  }
  return {Verdict::unknown, "no bounded game was won"};
}

}  // namespace veil::safraless
