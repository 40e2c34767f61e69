#pragma once

#include "machine/circuit.hpp"

namespace veil::io {

/// Whether both compute the same outputs and next latches from any inputs and latches, and an
/// output that no gates connect to an input in the original is so in the replacement too.
bool can_replace(const machine::Circuit& replacement, const machine::Circuit& original);

}  // namespace veil::io
