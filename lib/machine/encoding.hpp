#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "machine/machine.hpp"
#include "machine/symbolic.hpp"

namespace veil::machine {

/// The state of each code. A number that is no state marks an unused code. State 0 has code 0.
using Coding = std::vector<automata::State>;

/// Puts the states of a machine into as few latches as can number them.
class Encoder {
 public:
  enum class Layout : std::uint8_t { latches_on_top, inputs_on_top };

  explicit Encoder(const Machine& machine, Layout layout = Layout::latches_on_top);

  /// The coding in which each state has its own number as its code.
  [[nodiscard]] Coding plain_coding() const;
  /// The machine in latches. All its functions are false on the unused codes.
  [[nodiscard]] SymbolicMachine encode(const Coding& coding) const;
  [[nodiscard]] dd::Diagram unused_codes(const Coding& coding) const;

 private:
  [[nodiscard]] dd::Diagram by_code(
      const Coding& coding, const std::function<dd::Diagram(const Machine::State&)>& value) const;

  Machine machine_;  ///< in a manager that also has the latches
  std::vector<dd::Diagram> latches_;
};

/// The machine with its states in latches, and with the unused codes put to use for small diagrams.
SymbolicMachine encode(const Machine& machine);

}  // namespace veil::machine
