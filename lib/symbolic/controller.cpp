#include "symbolic/controller.hpp"

#include "machine/strategy.hpp"
#include "support/limits/run.hpp"
#include "symbolic/extraction.hpp"

namespace veil::symbolic {

machine::Controller controller_of(const Plan& plan, const Arena& arena,
                                  std::size_t max_listed_edges) {
  runtime::report("stage", "extracting");
  arena.model.manager().allow_reordering(false);
  if (const auto strategy = unroll(plan, arena, max_listed_edges))
    return machine::implement(*strategy, arena.model.turns);
  arena.model.manager().allow_reordering(true);
  // Finding the outputs in a larger relation takes seconds.
  constexpr std::size_t max_relation_nodes = 100'000;
  machine::SymbolicMachine circuit = to_latches(plan, arena, max_relation_nodes);
  arena.model.manager().allow_reordering(false);
  return circuit;
}

}  // namespace veil::symbolic
