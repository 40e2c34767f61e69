#pragma once

#include "machine/circuit.hpp"

namespace veil::io {

/// The circuit with fewer gates, if ABC is installed and finds them. Its result counts only if it
/// is proved to compute the same outputs and latches, and leads no input to an output that read
/// none. The environment variable VEIL_ABC names the program; empty, it turns the pass off.
machine::Circuit shrink_with_abc(machine::Circuit circuit);

}  // namespace veil::io
