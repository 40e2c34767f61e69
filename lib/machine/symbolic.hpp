#pragma once

#include <functional>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "support/dd/diagram.hpp"

namespace veil::machine {

/// A deterministic, total Mealy machine whose states are too many to list. They are held in
/// latches, which start false. Its variables that are no signals are greater than all that are.
struct SymbolicMachine {
  dd::Manager manager;
  ltl::SignalSet inputs;
  ltl::SignalSet outputs;
  /// What it computes within a step, the outputs among it. Each is a function of the inputs, the
  /// latches and the earlier wires.
  dd::Substitution wires;
  /// The next value of each latch, as a function of the inputs, the latches and the wires.
  dd::Substitution latches;
};

/// A source of copies, each in a manager of its own. Threads may share it.
std::function<SymbolicMachine()> share(const SymbolicMachine& machine);

/// The machine with only the outputs in `kept`, and the wires and latches that those depend on.
SymbolicMachine keep_outputs(SymbolicMachine machine, const ltl::SignalSet& kept);

/// Runs machines with disjoint outputs side by side. Their sizes add up, where states multiply.
SymbolicMachine side_by_side(const std::vector<SymbolicMachine>& machines);

/// The inputs, and the wires whose values can change with those of the same step, as a sorted set.
std::vector<dd::Variable> reacting_variables(const SymbolicMachine& machine);

}  // namespace veil::machine
