#include "machine/controller.hpp"

#include "machine/encoding.hpp"
#include "machine/listing.hpp"
#include "support/base/sorted.hpp"

namespace veil::machine {

const ltl::SignalSet& Controller::inputs() const {
  return *std::visit([](const auto& machine) { return &machine.inputs; }, form_);
}

const ltl::SignalSet& Controller::outputs() const {
  return *std::visit([](const auto& machine) { return &machine.outputs; }, form_);
}

void Controller::add_inputs(const ltl::SignalSet& more) {
  if (gates() != nullptr) form_ = with_inputs(*gates(), more);
  std::visit([&](auto& form) { form.inputs = base::set_union(form.inputs, more); }, form_);
}

std::size_t Controller::size() const {
  if (const auto* machine = std::get_if<Machine>(&form_)) return machine->states.size();
  if (chances() != nullptr) return chances()->states.size();
  if (gates() != nullptr) return gates()->circuit.next.size();
  return is_listed() ? std::get<NondeterministicMachine>(form_).computations.size()
                     : std::get<SymbolicMachine>(form_).latches.size();
}

automata::Automaton Controller::computations(const dd::Manager& manager) const {
  if (chances() != nullptr) return machine::computations(*chances(), manager);
  const auto* machine = std::get_if<NondeterministicMachine>(&form_);
  if (machine == nullptr) return machine::computations(listed(), manager);
  for (const dd::Variable variable : machine->computations.manager.order()) {
    manager.declare(variable);
  }
  return automata::StoredAutomaton(machine->computations).load(manager);
}

SymbolicMachine Controller::in_latches() const {
  if (gates() != nullptr) return in_diagrams(*gates());
  return is_listed() ? encode(listed()) : std::get<SymbolicMachine>(form_);
}

Circuit Controller::circuit() const {
  if (gates() != nullptr) return gates()->circuit;
  return is_listed() ? to_circuit(listed()) : to_circuit(in_latches());
}

Controller Controller::keep_outputs(const ltl::SignalSet& kept) const {
  if (is_listed()) return minimize(machine::keep_outputs(listed(), kept));
  if (gates() != nullptr) return machine::keep_outputs(*gates(), kept);
  return machine::keep_outputs(in_latches(), kept);
}

Controller Controller::with_states_listed() const {
  if (gates() != nullptr) return minimize(list_states(*gates(), {{}}).machine);
  return is_listed() ? *this : list_states(in_latches());
}

std::function<Controller()> Controller::share() const {
  if (chances() != nullptr) return [table = *chances()] { return table; };
  if (gates() != nullptr) return [circuit = *gates()] { return circuit; };
  if (!is_listed()) return machine::share(in_latches());
  return [in = inputs(), out = outputs(), stored = automata::StoredAutomaton(computations())] {
    return NondeterministicMachine{in, out, stored.load(dd::Manager(stored.order()))};
  };
}

}  // namespace veil::machine
