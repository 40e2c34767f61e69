#pragma once

#include <vector>

#include "symbolic/arena.hpp"

namespace veil::symbolic {

/// The controllable predecessors in a game where some transitions end the play. Those transitions
/// hold the rules of the game, and their diagrams are far larger than that of a goal. So they are
/// never conjoined with a goal: each turn is one relational product with its mover's legal moves.
class Predecessors {
 public:
  /// `ends` has the transitions that end the play in a player's favour. They are disjoint.
  /// All results are arbitrary outside `states`.
  Predecessors(const automata::Turns& turns, ByPlayer<dd::Diagram> ends, const dd::Diagram& states);

  /// The states in which a player can force a transition that ends the play in its favour, or one
  /// of `goal` that does not end it.
  [[nodiscard]] dd::Diagram operator()(automata::Player player, dd::Diagram goal) const;

 private:
  struct Move {
    automata::Player player;
    dd::Diagram signals;
    /// The choices after which the opponent cannot force the end within this step. It is arbitrary
    /// where the earlier turns have settled that either player can.
    dd::Diagram legal;
  };

  std::vector<Move> moves_;  ///< the last turn first
  /// The states in which a player can end the play in its favour at once.
  ByPlayer<dd::Diagram> ending_;
};

}  // namespace veil::symbolic
