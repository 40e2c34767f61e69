#pragma once

#include <vector>

#include "io/formats/acceptance.hpp"

namespace veil::io {

/// A parity automaton for an automaton with any acceptance condition, by the alternating cycle
/// decomposition. It copies a state only as often as the cycles through it demand, so it keeps the
/// states wherever priorities on the same edges can say the same. A deterministic automaton stays
/// so.
automata::Automaton decompose_cycles(const MarkedGraph& graph, const dd::Diagram& condition);

}  // namespace veil::io
