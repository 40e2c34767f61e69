#include "io/machine/latches.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

/// The nodes of a circuit that variables stand for.
using Named = std::map<std::uint32_t, dd::Literal>;

/// The variables that the gates below a literal read.
std::vector<dd::Variable> cone_of(const Aiger& circuit, const Named& named,
                                  Aiger::Literal literal) {
  const std::size_t first_gate = 1 + circuit.inputs.size() + circuit.latches.size();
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

/// The latches as the file has them, with each signal below the simplest one that reads it.
std::vector<dd::Variable> variable_order(const Aiger& circuit, const Named& named,
                                         dd::Variable first_latch) {
  std::map<ltl::Signal, std::pair<std::size_t, std::size_t>> readers;  // a cone's size and latch
  for (std::size_t latch = 0; latch < circuit.latches.size(); ++latch) {
    const std::vector<dd::Variable> cone = cone_of(circuit, named, circuit.latches[latch].next);
    for (const dd::Variable variable : cone) {
      if (variable >= first_latch) continue;
      const std::pair reader(cone.size(), latch);
      auto& simplest = readers.emplace(variable, reader).first->second;
      simplest = std::min(simplest, reader);
    }
  }
  std::vector<std::vector<dd::Variable>> below(circuit.latches.size());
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
  Functions(const Aiger& circuit, const dd::Manager& manager, const Named& given)
      : circuit_(circuit),
        manager_(manager),
        given_(given),
        first_gate_(1 + circuit.inputs.size() + circuit.latches.size()),
        known_(first_gate_ + circuit.gates.size()) {
    known_[0] = manager.constant(false);
  }

  dd::Diagram operator()(Aiger::Literal literal) {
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
  [[nodiscard]] dd::Diagram value(Aiger::Literal literal) const {
    return literal % 2 == 0 ? *known_[literal / 2] : !*known_[literal / 2];
  }

  const Aiger& circuit_;
  dd::Manager manager_;
  const Named& given_;
  std::size_t first_gate_;
  std::vector<std::optional<dd::Diagram>> known_;
};

}  // namespace

machine::SymbolicMachine keep_latches(const Aiger& circuit,
                                      const std::vector<std::optional<ltl::Signal>>& signals,
                                      const ltl::SignalSet& inputs) {
  const std::size_t input_count = circuit.inputs.size();
  dd::Variable first_latch = inputs.empty() ? 0 : inputs.back() + 1;
  for (const auto signal : signals) first_latch = std::max(first_latch, signal.value_or(0) + 1);
  Named sources;
  for (std::size_t i = 0; i < input_count; ++i) {
    if (const auto input = signals[i]) sources[1 + i] = {*input, true};
  }
  for (dd::Variable i = 0; i < circuit.latches.size(); ++i) {
    // A latch that starts true is kept as its negation.
    sources[1 + input_count + i] = {first_latch + i, !circuit.latches[i].initial.value()};
  }
  // Latches often follow the outputs, and are far simpler in terms of those.
  Named wires = sources;
  for (std::size_t i = 0; i < circuit.outputs.size(); ++i) {
    const Aiger::Literal literal = circuit.output_values[i];
    if (const auto output = signals[input_count + i]; output && literal > 1) {
      wires.emplace(literal / 2, dd::Literal{*output, literal % 2 == 0});
    }
  }

  machine::SymbolicMachine machine{dd::Manager(variable_order(circuit, wires, first_latch)),
                                   inputs};
  machine.manager.allow_reordering(true);
  Functions of_sources(circuit, machine.manager, sources);
  for (std::size_t i = input_count; i < signals.size(); ++i) {
    if (!signals[i]) continue;
    machine.outputs.push_back(*signals[i]);
    machine.wires.emplace_back(*signals[i], of_sources(circuit.output_values[i - input_count]));
  }
  Functions of_wires(circuit, machine.manager, wires);
  for (dd::Variable i = 0; i < circuit.latches.size(); ++i) {
    const auto& [next, initial] = circuit.latches[i];
    machine.latches.emplace_back(first_latch + i, of_wires(*initial ? next ^ 1U : next));
  }
  machine.manager.allow_reordering(false);
  machine.outputs = base::sorted_set(std::move(machine.outputs));
  return machine;
}

}  // namespace veil::io
