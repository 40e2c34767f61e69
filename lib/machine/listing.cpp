#include "machine/listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::machine {
namespace {

using automata::Valuation;
/// What a machine does in one state, as functions of its inputs.
using Behaviour = std::function<Reaction<dd::Diagram>(const Valuation&)>;

/// Gives `listed` its states. Each call of `behaviour` costs `effort_per_state`.
StateList explore(Machine listed, const std::vector<Valuation>& starts, const Behaviour& behaviour,
                  ListingLimits limits, std::size_t effort_per_state) {
  const dd::Manager& manager = listed.manager;
  base::Numbering<Valuation> states;
  for (const Valuation& start : starts) states(start);
  std::vector<Valuation> latches;
  for (std::uint32_t state = 0; state < states.size(); ++state) {
    runtime::checkpoint();
    auto [outputs, next] = behaviour(latches.emplace_back(states[state]));
    dd::Substitution step;
    for (dd::Variable latch = 0; latch < next.size(); ++latch)
      step.emplace_back(latch, next[latch]);
    const std::size_t effort_per_move = 2 * next.size() + 1;
    const auto moves = automata::next_valuations(
        step, manager.constant(true), std::min(limits.states, limits.effort / effort_per_move));
    dd::Diagram target = manager.terminal(0);
    for (const auto& [valuation, inputs] : moves) {
      target = ite(inputs, manager.terminal(states(valuation)), target);
    }
    listed.states.push_back({std::move(target), std::move(outputs)});

    limits.effort -= std::min(limits.effort, effort_per_state + effort_per_move * moves.size());
    if (limits.effort == 0 || states.size() > limits.states) {
      throw runtime::TooLarge(fmt::format("the circuit has over {} states", states.size() - 1));
    }
  }
  return {std::move(listed), std::move(latches)};
}

/// Each output right below the inputs that its gates read. With all inputs on top, the computations
/// of a circuit that copies n inputs would need 2^n nodes.
std::vector<dd::Variable> variable_order(const GateMachine& machine) {
  const Circuit& circuit = machine.circuit;
  std::vector<bool> is_seen(circuit.first_gate() + circuit.gates.size());
  std::vector<dd::Variable> order;
  const auto visit = [&](Circuit::Wire root) {
    for (std::vector<Circuit::Wire> pending{root}; !pending.empty();) {
      const std::uint32_t node = pending.back() / 2;
      pending.pop_back();
      if (is_seen[node]) continue;
      is_seen[node] = true;
      if (node >= 1 && node < circuit.first_latch()) order.push_back(machine.inputs[node - 1]);
      if (node < circuit.first_gate()) continue;
      const auto [left, right] = circuit.gates[node - circuit.first_gate()];
      pending.insert(pending.end(), {right, left});
    }
  };
  for (std::size_t i = 0; i < circuit.outputs.size(); ++i) {
    visit(circuit.outputs[i]);
    order.push_back(machine.outputs[i]);
  }
  std::ranges::for_each(circuit.next, visit);
  return order;
}

}  // namespace

StateList list_states(const GateMachine& machine, const std::vector<Valuation>& starts,
                      const ListingLimits& limits) {
  const dd::Manager manager(variable_order(machine));
  std::vector<dd::Diagram> inputs;
  for (const ltl::Signal input : machine.inputs) inputs.push_back(manager.literal(input));
  const auto behaviour = [&](const Valuation& raised) {
    std::vector<dd::Diagram> latches(machine.circuit.next.size(), manager.constant(false));
    for (const std::uint32_t latch : raised) latches[latch] = manager.constant(true);
    return react(machine.circuit, manager.constant(false), inputs, latches, std::bit_and(),
                 std::logical_not());
  };
  return explore({manager, machine.inputs, machine.outputs}, starts, behaviour, limits,
                 machine.circuit.gates.size());
}

Machine list_states(const SymbolicMachine& machine) {
  const auto behaviour = [&](const Valuation& raised) {
    dd::Cube values;
    for (const auto& [latch, next] : machine.latches) values.push_back({latch, false});
    for (const std::uint32_t latch : raised) values[latch].value = true;
    const dd::Diagram here = machine.manager.cube(values);
    dd::Substitution wires;
    const auto value_of = [&](const dd::Diagram& f) {
      return compose(restrict_to(f, here), wires);
    };
    for (const auto& [wire, function] : machine.wires) wires.emplace_back(wire, value_of(function));

    Reaction<dd::Diagram> reaction;
    const std::map<dd::Variable, dd::Diagram> by_wire(wires.begin(), wires.end());
    for (const ltl::Signal output : machine.outputs) reaction.outputs.push_back(by_wire.at(output));
    for (const auto& [latch, next] : machine.latches) reaction.next.push_back(value_of(next));
    return reaction;
  };
  return minimize(
      explore({machine.manager, machine.inputs, machine.outputs}, {{}}, behaviour, {}, 0).machine);
}

}  // namespace veil::machine
