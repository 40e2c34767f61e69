#include "symbolic/controller.hpp"

#include "machine/strategy.hpp"
#include "support/limits/run.hpp"
#include "symbolic/extraction.hpp"

namespace veil::symbolic {

machine::Controller controller_of(const Plan& plan, const Arena& arena,
                                  const automata::Turns& turns, std::size_t max_listed_edges) {
  runtime::report("stage", "extracting");
  arena.manager.allow_reordering(false);
  if (const auto strategy = unroll(plan, arena, turns, max_listed_edges))
    return machine::implement(*strategy, turns);
  arena.manager.allow_reordering(true);
  machine::SymbolicMachine circuit = to_latches(plan, arena, turns);
  arena.manager.allow_reordering(false);
  return circuit;
}

}  // namespace veil::symbolic
