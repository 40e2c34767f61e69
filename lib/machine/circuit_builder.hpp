#pragma once

#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "machine/circuit.hpp"
#include "support/base/numbering.hpp"

namespace veil::machine {

/// Builds a circuit from gates and from copies of other circuits. It folds constants and makes no
/// two gates with the same operands, so what two copies have in common is there once.
class CircuitBuilder {
 public:
  using Wire = Circuit::Wire;
  using Wires = std::vector<Wire>;

  CircuitBuilder(std::size_t inputs, std::size_t latches) : inputs_(inputs), latches_(latches) {}

  [[nodiscard]] static Wire input(std::size_t position) { return wire_of(1 + position); }
  [[nodiscard]] Wire latch(std::size_t position) const { return input(inputs_ + position); }
  [[nodiscard]] Wires inputs() const;
  [[nodiscard]] Wires latches(std::size_t first, std::size_t count) const;

  Wire both(Wire a, Wire b);
  Wire either(Wire a, Wire b) { return both(a ^ 1U, b ^ 1U) ^ 1U; }
  Wire choose(Wire condition, Wire then, Wire otherwise);
  Wire differ(Wire a, Wire b) { return choose(a, b ^ 1U, b); }
  /// Builds a multiplexer for each node of a Boolean diagram.
  Wire transcribe(const dd::Diagram& function, const std::function<Wire(dd::Variable)>& source);

  /// Copies the gates of a circuit, with these wires for its inputs and latches.
  Reaction<Wire> add(const Circuit& circuit, const Wires& inputs, const Wires& latches);

  /// The circuit with all the inputs, but only the latches and gates on which the outputs depend.
  [[nodiscard]] Circuit finish(const Reaction<Wire>& roots) const;

 private:
  static Wire wire_of(std::size_t node) { return static_cast<Wire>(2 * node); }

  std::size_t inputs_;
  std::size_t latches_;
  base::Numbering<std::pair<Wire, Wire>> gates_;
};

}  // namespace veil::machine
