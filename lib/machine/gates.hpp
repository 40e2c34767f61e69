#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "machine/circuit.hpp"
#include "support/base/numbering.hpp"
#include "support/dd/diagram.hpp"

namespace veil::machine {

/// The Boolean functions that hold wherever `lower` does, and only where `upper` does.
struct Interval {
  dd::Diagram lower;
  dd::Diagram upper;

  [[nodiscard]] Interval operator!() const { return {!upper, !lower}; }
  [[nodiscard]] std::size_t hash() const { return base::mix(lower.hash() << 32, upper.hash()); }
  friend bool operator==(const Interval&, const Interval&) = default;
};

/// Builds gates for Boolean diagrams. It knows the function of each gate, and builds none twice.
class GateBuilder {
 public:
  using Wire = Circuit::Wire;

  /// How `decompose` chooses the variable to branch on.
  enum class Branching : std::uint8_t { top, fewest_variables };

  /// `sources` are the variables of the inputs, and then those of the latches.
  GateBuilder(const dd::Manager& manager, const std::vector<dd::Variable>& sources);

  /// Builds a multiplexer for each node, in time linear in the diagram.
  Wire transcribe(const dd::Diagram& function);

  /// Some function of the interval, made of existing gates where they fit (resubstitution). It
  /// draws on `effort`, and throws runtime::TooLarge when that is spent.
  Wire decompose(const Interval& interval, Branching branching, std::size_t& effort);

  /// Lets later functions read a wire as a variable, without regard to what the wire computes.
  void name(Wire wire, dd::Variable variable);

  /// Gives `circuit` the gates that its latches and outputs need, and renumbers their wires.
  void finish(Circuit& circuit) const;

 private:
  Wire add(const dd::Diagram& function, const dd::Diagram& negation);
  Wire both(Wire a, Wire b);
  Wire either(Wire a, Wire b) { return both(a ^ 1, b ^ 1) ^ 1; }
  Wire source(dd::Variable variable);

  [[nodiscard]] std::vector<Wire> wires_above(const dd::Diagram& function) const;
  std::optional<Wire> resubstitute(const Interval& interval, std::size_t& effort);
  Wire branch(const Interval& interval, Branching branching, std::size_t& effort);

  dd::Manager manager_;
  std::size_t first_gate_;
  std::vector<Circuit::Gate> gates_;
  std::vector<dd::Diagram> functions_;  ///< by wire
  std::unordered_map<dd::Diagram, Wire, base::Hash> wires_;
  std::unordered_map<Interval, Wire, base::Hash> decomposed_;
};

}  // namespace veil::machine
