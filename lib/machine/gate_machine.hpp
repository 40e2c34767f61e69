#pragma once

#include "machine/circuit.hpp"
#include "machine/symbolic.hpp"

namespace veil::machine {

/// A machine that stays in the gates of its file, since the diagrams of a wide data path may be
/// too large to build. It holds no diagram, so threads may share it.
struct GateMachine {
  ltl::SignalSet inputs;   ///< by the circuit's input
  ltl::SignalSet outputs;  ///< by the circuit's output
  Circuit circuit;
};

/// The same machine with a diagram for each output and latch.
SymbolicMachine in_diagrams(const GateMachine& machine);

/// The machine with only the outputs in `kept`, and the gates and latches that those depend on.
GateMachine keep_outputs(const GateMachine& machine, const ltl::SignalSet& kept);

/// The machine with further inputs, which it does not read.
GateMachine with_inputs(const GateMachine& machine, const ltl::SignalSet& more);

}  // namespace veil::machine
