#include "io/write/circuit/equivalence.hpp"

#include <algorithm>
#include <vector>

#include "support/sat/solver.hpp"

namespace veil::io {
namespace {

using machine::Circuit;

/// By output, whether a path of gates leads to it from an input.
std::vector<bool> reads_inputs(const Circuit& circuit) {
  std::vector<bool> nodes(circuit.first_gate());
  std::fill_n(nodes.begin() + 1, circuit.input_count, true);
  for (const auto [left, right] : circuit.gates)
    nodes.push_back(nodes[left / 2] || nodes[right / 2]);
  std::vector<bool> outputs;
  outputs.reserve(circuit.outputs.size());
  for (const Circuit::Wire output : circuit.outputs) outputs.push_back(nodes[output / 2]);
  return outputs;
}

/// The literals of the outputs and the next latches, given those of the nodes below the gates.
sat::Literals encode(const Circuit& circuit, sat::Literals nodes, sat::Solver& solver) {
  const auto literal = [&](Circuit::Wire wire) {
    return wire % 2 == 0 ? nodes[wire / 2] : -nodes[wire / 2];
  };
  for (const auto [left, right] : circuit.gates) {
    const sat::Literal gate = solver.fresh();
    solver.add({-gate, literal(left)});
    solver.add({-gate, literal(right)});
    solver.add({gate, -literal(left), -literal(right)});
    nodes.push_back(gate);
  }
  sat::Literals roots;
  for (const auto* wires : {&circuit.outputs, &circuit.next}) {
    for (const Circuit::Wire wire : *wires) roots.push_back(literal(wire));
  }
  return roots;
}

}  // namespace

bool can_replace(const Circuit& replacement, const Circuit& original) {
  if (replacement.input_count != original.input_count ||
      replacement.next.size() != original.next.size() ||
      !std::ranges::equal(reads_inputs(replacement), reads_inputs(original),
                          [](bool now, bool before) { return before || !now; })) {
    return false;
  }
  sat::Solver solver;
  sat::Literals sources = solver.fresh(original.first_gate() - 1);
  sources.insert(sources.begin(), -sat::truth);
  const sat::Literals now = encode(replacement, sources, solver);
  const sat::Literals before = encode(original, sources, solver);
  return std::ranges::equal(now, before, [&](sat::Literal a, sat::Literal b) {
    return !solver.solve({a, -b}) && !solver.solve({-a, b});
  });
}

}  // namespace veil::io
