#include "machine/listing.hpp"

#include <map>

#include "automata/translate/latches.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::machine {

Machine list_states(const SymbolicMachine& machine) {
  const dd::Manager& manager = machine.manager;
  Machine listed{manager, machine.inputs, machine.outputs};
  base::Numbering<automata::Valuation> states;
  for (std::uint32_t state = states({}); state < states.size(); ++state) {
    runtime::checkpoint();
    const dd::Diagram here = automata::cube_of(manager, machine.latches, states[state]);
    dd::Substitution wires;
    for (const auto& [wire, function] : machine.wires) {
      wires.emplace_back(wire, compose(restrict_to(function, here), wires));
    }
    dd::Substitution step = machine.latches;
    for (auto& [latch, next] : step) next = compose(restrict_to(next, here), wires);

    Machine::State& added = listed.states.emplace_back(Machine::State{manager.terminal(0)});
    for (const auto& [valuation, inputs] :
         automata::next_valuations(step, manager.constant(true))) {
      added.next = ite(inputs, manager.terminal(states(valuation)), added.next);
    }
    const std::map<dd::Variable, dd::Diagram> values(wires.begin(), wires.end());
    for (const ltl::Signal output : machine.outputs) added.outputs.push_back(values.at(output));
  }
  return minimize(listed);
}

}  // namespace veil::machine
