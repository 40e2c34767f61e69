#pragma once

#include <optional>
#include <vector>

#include "automata/automaton.hpp"
#include "model/system/system.hpp"

namespace veil::safraless {

/// When a weak UCW accepts: no run is ever doomed, and each set of transitions recurs.
struct Breakpoints {
  dd::Diagram doom;
  std::vector<dd::Diagram> recurring;  ///< one for each component in which no run may stay
};

/// Adds to a circuit the breakpoint construction [MH84] for the dual of the pruned NBW
/// `violations`. Unlike counters, it needs no bound. Nothing if the NBW is not weak.
std::optional<Breakpoints> add_breakpoints(const automata::Automaton& violations,
                                           model::System& system);

}  // namespace veil::safraless
