#pragma once

#include <functional>
#include <vector>

#include "automata/automaton.hpp"

/// Fixpoints for games in which a step is more than a fixed order of turns. `step` gives each latch
/// with its next value.
namespace veil::symbolic {

/// The states in which a player can bring about one of the given transitions.
using Control = std::function<dd::Diagram(const dd::Diagram&)>;

/// The states from which the player can take `allowed` transitions forever.
dd::Diagram safe_states(const dd::Substitution& step, const dd::Diagram& allowed,
                        const Control& control);

/// For each state of an NBW over transitions, the states from which the player can take `allowed`
/// transitions forever, and steer a run of the NBW from there so that it accepts.
std::vector<dd::Diagram> accepting_states(const dd::Substitution& step, const dd::Diagram& allowed,
                                          const automata::Automaton& nbw, const Control& control);

}  // namespace veil::symbolic
