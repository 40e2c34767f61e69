#include "io/machine/gates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "io/formats/hoa.hpp"
#include "machine/circuit_builder.hpp"
#include "machine/listing.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::io {
namespace {

using automata::Valuation;
using machine::Circuit;
using machine::CircuitBuilder;

/// Each way in which the latches without an initial value may start.
std::vector<Valuation> starts_of(const Aiger& circuit) {
  std::vector<Valuation> starts(1);
  for (std::uint32_t latch = 0; latch < circuit.latches.size(); ++latch) {
    if (circuit.latches[latch].initial) continue;
    if (2 * starts.size() > max_states) {
      throw runtime::TooLarge(fmt::format("the circuit has over {} states", max_states));
    }
    for (std::size_t i = 0, count = starts.size(); i < count; ++i) {
      runtime::checkpoint();
      starts.push_back(base::set_union(starts[i], {latch}));
    }
  }
  return starts;
}

}  // namespace

Circuit gates_of(const Aiger& circuit) {
  Circuit gates{circuit.inputs.size()};
  const std::size_t first_latch = gates.first_latch();
  const auto wire = [&](Aiger::Literal literal) {
    const std::size_t node = literal / 2;
    const bool is_latch = node >= first_latch && node - first_latch < circuit.latches.size();
    return is_latch && circuit.latches[node - first_latch].initial == true ? literal ^ 1U : literal;
  };
  for (const auto& [next, initial] : circuit.latches) {
    gates.next.push_back(wire(initial == true ? next ^ 1U : next));
  }
  for (const Aiger::Literal output : circuit.output_values) gates.outputs.push_back(wire(output));
  for (const auto& [left, right] : circuit.gates) gates.gates.push_back({wire(left), wire(right)});
  return gates;
}

machine::GateMachine gate_machine(const Aiger& circuit,
                                  const std::vector<std::optional<ltl::Signal>>& signals,
                                  const ltl::SignalSet& inputs) {
  CircuitBuilder builder(inputs.size(), circuit.latches.size());
  CircuitBuilder::Wires read(circuit.inputs.size());
  for (std::size_t i = 0; i < read.size(); ++i) {
    if (const auto input = signals[i])
      read[i] = CircuitBuilder::input(base::position_of(inputs, *input));
  }
  auto roots = builder.add(gates_of(circuit), read, builder.latches(0, circuit.latches.size()));
  std::map<ltl::Signal, Circuit::Wire> wires;
  for (std::size_t i = 0; i < roots.outputs.size(); ++i) {
    if (const auto output = signals[read.size() + i]) wires[*output] = roots.outputs[i];
  }
  ltl::SignalSet outputs;
  roots.outputs.clear();
  for (const auto& [output, wire] : wires) {
    outputs.push_back(output);
    roots.outputs.push_back(wire);
  }
  return {inputs, std::move(outputs), builder.finish(roots)};
}

Listing listing_of(const Aiger& circuit, const text::Source& source, std::size_t effort) {
  machine::GateMachine gates{ltl::SignalSet(circuit.inputs.size()),
                             ltl::SignalSet(circuit.outputs.size()), gates_of(circuit)};
  std::iota(gates.inputs.begin(), gates.inputs.end(), 0);
  std::iota(gates.outputs.begin(), gates.outputs.end(), gates.inputs.size());
  const std::vector<Valuation> starts = starts_of(circuit);
  machine::StateList list = list_states(gates, starts, {max_states, effort});

  automata::Automaton automaton = computations(list.machine, list.machine.manager);
  automaton.initial.resize(starts.size());
  std::iota(automaton.initial.begin(), automaton.initial.end(), 0);
  auto describe = [source, latches = circuit.latches,
                   states = std::move(list.latches)](automata::State state) {
    std::string bits;
    for (std::uint32_t i = 0; i < latches.size(); ++i) {
      bits += base::contains(states[state], i) != (latches[i].initial == true) ? '1' : '0';
    }
    return Word{"the state with the latches " + text::quote(bits), source, 0};
  };
  return {std::move(automaton), std::move(describe)};
}

}  // namespace veil::io
