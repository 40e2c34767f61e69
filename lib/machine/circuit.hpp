#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "machine/machine.hpp"
#include "machine/symbolic.hpp"

namespace veil::machine {

/// An and-inverter graph whose latches start false. Its nodes are numbered as in AIGER: the
/// constant false, the inputs, the latches, and then the gates, each after its operands.
struct Circuit {
  /// Twice the number of a node, plus one if it is negated.
  using Wire = std::uint32_t;
  struct Gate {
    Wire left, right;
  };

  std::size_t input_count = 0;
  std::vector<Wire> next;  ///< by latch
  std::vector<Wire> outputs;
  std::vector<Gate> gates;

  [[nodiscard]] std::size_t first_latch() const { return 1 + input_count; }
  [[nodiscard]] std::size_t first_gate() const { return first_latch() + next.size(); }
};

/// What a circuit computes in one step.
template <class Value>
struct Reaction {
  std::vector<Value> outputs;
  std::vector<Value> next;  ///< by latch
};

/// Evaluates the gates on any kind of value, such as words of bits, diagrams or literals.
template <class Value, class Both, class Negate>
Reaction<Value> react(const Circuit& circuit, const Value& zero, const std::vector<Value>& inputs,
                      const std::vector<Value>& latches, Both both, Negate negate) {
  assert(inputs.size() == circuit.input_count && latches.size() == circuit.next.size());
  std::vector<Value> nodes{zero};
  nodes.reserve(circuit.first_gate() + circuit.gates.size());
  nodes.insert(nodes.end(), inputs.begin(), inputs.end());
  nodes.insert(nodes.end(), latches.begin(), latches.end());
  const auto value = [&](Circuit::Wire wire) -> Value {
    const Value& node = nodes[wire / 2];
    return wire % 2 == 0 ? node : negate(node);
  };
  for (const auto [left, right] : circuit.gates) nodes.push_back(both(value(left), value(right)));
  Reaction<Value> reaction;
  for (const Circuit::Wire wire : circuit.outputs) reaction.outputs.push_back(value(wire));
  for (const Circuit::Wire wire : circuit.next) reaction.next.push_back(value(wire));
  return reaction;
}

Reaction<bool> react(const Circuit& circuit, const std::vector<bool>& inputs,
                     const std::vector<bool>& latches);

/// A small circuit with the machine's inputs, outputs and computations. No path of gates leads from
/// an input to an output that depends on the state alone, so a Moore machine stays one.
Circuit to_circuit(const Machine& machine);
Circuit to_circuit(const SymbolicMachine& machine);
/// `to_circuit` without the search for fewer gates, in time linear in the diagrams.
Circuit transcribed(const SymbolicMachine& machine);

}  // namespace veil::machine
