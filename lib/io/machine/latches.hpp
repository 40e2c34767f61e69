#pragma once

#include <optional>
#include <vector>

#include "io/formats/aiger.hpp"
#include "machine/symbolic.hpp"

namespace veil::io {

/// The circuit as a machine that keeps its latches, all of which must have an initial value.
/// `signals` stand for its inputs and then its outputs; an output without one is dropped,
/// and an input without one must be unused. `inputs` may hold further signals, which the circuit
/// ignores.
machine::SymbolicMachine keep_latches(const Aiger& circuit,
                                      const std::vector<std::optional<ltl::Signal>>& signals,
                                      const ltl::SignalSet& inputs);

}  // namespace veil::io
