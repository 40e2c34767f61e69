#include "io/write/circuit/equivalence.hpp"

#include <algorithm>
#include <functional>
#include <vector>

#include "support/sat/encode.hpp"

namespace veil::io {
namespace {

using machine::Circuit;

/// For each output, whether a path of gates leads to it from an input.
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

}  // namespace

bool can_replace(const Circuit& replacement, const Circuit& original) {
  if (replacement.input_count != original.input_count ||
      replacement.next.size() != original.next.size() ||
      !std::ranges::equal(reads_inputs(replacement), reads_inputs(original),
                          [](bool now, bool before) { return before || !now; })) {
    return false;
  }
  sat::Solver solver;
  sat::Gates gates(solver);
  const sat::Literals inputs = solver.fresh(original.input_count);
  const sat::Literals latches = solver.fresh(original.next.size());
  const auto roots_of = [&](const Circuit& circuit) {
    auto [roots, next] =
        react(circuit, -sat::truth, inputs, latches, std::ref(gates), std::negate());
    roots.insert(roots.end(), next.begin(), next.end());
    return roots;
  };
  const sat::Literals now = roots_of(replacement);
  return std::ranges::equal(now, roots_of(original), [&](sat::Literal a, sat::Literal b) {
    return !solver.solve({a, -b}) && !solver.solve({-a, b});
  });
}

}  // namespace veil::io
