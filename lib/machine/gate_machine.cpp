#include "machine/gate_machine.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "machine/circuit_builder.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::machine {
namespace {

/// The nodes of a circuit that variables stand for.
using Named = std::map<std::uint32_t, dd::Literal>;

/// The variables that the gates below a literal read.
std::vector<dd::Variable> cone_of(const Circuit& circuit, const Named& named,
                                  Circuit::Wire literal) {
  const std::size_t first_gate = circuit.first_gate();
  std::vector<dd::Variable> cone;
  base::Numbering<std::uint32_t> nodes;
  for (std::uint32_t i = nodes(literal / 2); i < nodes.size(); ++i) {
    runtime::checkpoint();
    if (const auto name = named.find(nodes[i]); name != named.end()) {
      cone.push_back(name->second.variable);
    } else if (nodes[i] >= first_gate) {
      const auto [left, right] = circuit.gates[nodes[i] - first_gate];
      nodes(left / 2);
      nodes(right / 2);
    }
  }
  return cone;
}

/// A variable order: the latches as the file has them, with each signal below the simplest latch
/// that reads it.
std::vector<dd::Variable> variable_order(const Circuit& circuit, const Named& named,
                                         dd::Variable first_latch) {
  std::map<ltl::Signal, std::pair<std::size_t, std::size_t>> readers;  // a cone's size and latch
  for (std::size_t latch = 0; latch < circuit.next.size(); ++latch) {
    const std::vector<dd::Variable> cone = cone_of(circuit, named, circuit.next[latch]);
    for (const dd::Variable variable : cone) {
      if (variable >= first_latch) continue;
      const std::pair reader(cone.size(), latch);
      auto& simplest = readers.emplace(variable, reader).first->second;
      simplest = std::min(simplest, reader);
    }
  }
  std::vector<std::vector<dd::Variable>> below(circuit.next.size());
  for (const auto& [signal, reader] : readers) below[reader.second].push_back(signal);
  std::vector<dd::Variable> order;
  for (dd::Variable latch = 0; latch < below.size(); ++latch) {
    order.push_back(first_latch + latch);
    order.insert(order.end(), below[latch].begin(), below[latch].end());
  }
  return order;
}

/// The functions of a circuit's literals, built on demand.
class Functions {
 public:
  Functions(const Circuit& circuit, const dd::Manager& manager, const Named& given)
      : circuit_(circuit),
        manager_(manager),
        given_(given),
        first_gate_(circuit.first_gate()),
        known_(first_gate_ + circuit.gates.size()) {
    known_[0] = manager.constant(false);
  }

  dd::Diagram operator()(Circuit::Wire literal) {
    for (std::vector pending{literal / 2}; !pending.empty();) {
      runtime::checkpoint();
      const std::uint32_t node = pending.back();
      if (known_[node]) {
        pending.pop_back();
      } else if (const auto leaf = given_.find(node); leaf != given_.end()) {
        known_[node] = manager_.literal(leaf->second.variable, leaf->second.value);
      } else if (const auto [left, right] = circuit_.gates[node - first_gate_];
                 known_[left / 2] && known_[right / 2]) {
        known_[node] = value(left) & value(right);
      } else {
        pending.insert(pending.end(), {left / 2, right / 2});
      }
    }
    return value(literal);
  }

 private:
  [[nodiscard]] dd::Diagram value(Circuit::Wire literal) const {
    return literal % 2 == 0 ? *known_[literal / 2] : !*known_[literal / 2];
  }

  const Circuit& circuit_;
  dd::Manager manager_;
  const Named& given_;
  std::size_t first_gate_;
  std::vector<std::optional<dd::Diagram>> known_;
};

/// The machine with other ports. `inputs` must include its own inputs, and `outputs` must be among
/// its own outputs.
GateMachine rewired(const GateMachine& machine, const ltl::SignalSet& inputs,
                    const ltl::SignalSet& outputs) {
  const std::size_t latches = machine.circuit.next.size();
  CircuitBuilder builder(inputs.size(), latches);
  CircuitBuilder::Wires read;
  for (const ltl::Signal input : machine.inputs) {
    read.push_back(CircuitBuilder::input(base::position_of(inputs, input)));
  }
  const auto all = builder.add(machine.circuit, read, builder.latches(0, latches));
  Reaction<Circuit::Wire> roots{.next = all.next};
  for (const ltl::Signal output : outputs) {
    roots.outputs.push_back(all.outputs[base::position_of(machine.outputs, output)]);
  }
  return {inputs, outputs, builder.finish(roots)};
}

}  // namespace

SymbolicMachine in_diagrams(const GateMachine& machine) {
  const Circuit& circuit = machine.circuit;
  const ltl::SignalSet signals = base::set_union(machine.inputs, machine.outputs);
  const dd::Variable first_latch = signals.empty() ? 0 : signals.back() + 1;
  Named sources;
  for (std::uint32_t i = 0; i < circuit.input_count; ++i)
    sources[1 + i] = {machine.inputs[i], true};
  for (dd::Variable i = 0; i < circuit.next.size(); ++i) {
    sources[circuit.first_latch() + i] = {first_latch + i, true};
  }
  // Latches often follow the outputs, and are far simpler in terms of those.
  Named wires = sources;
  for (std::size_t i = 0; i < circuit.outputs.size(); ++i) {
    const Circuit::Wire wire = circuit.outputs[i];
    if (wire > 1) wires.emplace(wire / 2, dd::Literal{machine.outputs[i], wire % 2 == 0});
  }

  SymbolicMachine symbolic{dd::Manager(variable_order(circuit, wires, first_latch)), machine.inputs,
                           machine.outputs};
  symbolic.manager.allow_reordering(true);
  Functions of_sources(circuit, symbolic.manager, sources);
  for (std::size_t i = 0; i < circuit.outputs.size(); ++i) {
    symbolic.wires.emplace_back(machine.outputs[i], of_sources(circuit.outputs[i]));
  }
  Functions of_wires(circuit, symbolic.manager, wires);
  for (dd::Variable i = 0; i < circuit.next.size(); ++i) {
    symbolic.latches.emplace_back(first_latch + i, of_wires(circuit.next[i]));
  }
  symbolic.manager.allow_reordering(false);
  return symbolic;
}

GateMachine keep_outputs(const GateMachine& machine, const ltl::SignalSet& kept) {
  return rewired(machine, machine.inputs, base::set_intersection(machine.outputs, kept));
}

GateMachine with_inputs(const GateMachine& machine, const ltl::SignalSet& more) {
  return rewired(machine, base::set_union(machine.inputs, more), machine.outputs);
}

}  // namespace veil::machine
