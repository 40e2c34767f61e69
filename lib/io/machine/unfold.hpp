#pragma once

#include <cstddef>
#include <optional>

#include "io/formats/aiger.hpp"
#include "io/machine/machine_file.hpp"

namespace veil::io {

/// The reachable states of a circuit, over its inputs and then its outputs. Inputs stay symbolic,
/// so only states are enumerated. Nothing if that takes over `effort` steps; throws
/// runtime::TooLarge past `max_states`.
std::optional<Listing> unfold(const Aiger& circuit, const text::Source& source, std::size_t effort);

}  // namespace veil::io
