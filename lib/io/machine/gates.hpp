#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "io/formats/aiger.hpp"
#include "io/machine/machine_file.hpp"
#include "machine/gate_machine.hpp"

/// From a circuit as its file has it to the forms of a machine.
namespace veil::io {

/// The gates, with each latch that starts true replaced by its negation. A latch without an initial
/// value starts false.
machine::Circuit gates_of(const Aiger& circuit);

/// The circuit as a machine. All its latches must have an initial value. `signals` stand for its
/// inputs and then its outputs; an output without one is dropped, and an input without one must be
/// unused. `inputs` may hold further signals, which the circuit ignores.
machine::GateMachine gate_machine(const Aiger& circuit,
                                  const std::vector<std::optional<ltl::Signal>>& signals,
                                  const ltl::SignalSet& inputs);

/// The reachable states of a circuit, over its inputs and then its outputs. Throws
/// runtime::TooLarge if listing them takes over `effort` steps, or if there are over `max_states`.
Listing listing_of(const Aiger& circuit, const text::Source& source,
                   std::size_t effort = automata::any_size);

}  // namespace veil::io
