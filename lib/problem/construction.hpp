#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "automata/automaton.hpp"
#include "automata/turns.hpp"
#include "ltl/formula/formula.hpp"

namespace veil::problem {

/// A vertex of a parity game, in which the system wins if the greatest recurring priority is even.
struct GameVertex {
  automata::Player owner;
  automata::Priority priority;
  std::vector<std::uint32_t> successors;  ///< at least one
};

/// What a solver built for one objective, kept for people who want to study it.
struct Construction {
  ltl::Formula objective;
  automata::Turns turns;
  /// These two accept the objective.
  std::optional<automata::StoredAutomaton> nbw;
  std::optional<automata::StoredAutomaton> dpw;
  /// The NBW of the plays that `protagonist` loses. Read universally, it is that player's UCW.
  std::optional<automata::StoredAutomaton> violations;
  automata::Player protagonist = automata::Player::system;
  /// The DPWs of the objective's components.
  std::vector<automata::StoredAutomaton> components;
  /// Empty unless a parity game was listed. Plays start at vertex 0.
  std::vector<GameVertex> game;
};

}  // namespace veil::problem
