#pragma once

#include "model/system/system.hpp"

/// Games on latches: their attractors, and the machines that follow a solution.
namespace veil::symbolic {

/// One value for each player.
template <class T>
struct ByPlayer {
  T system;
  T environment;

  T& operator[](automata::Player player) {
    return player == automata::Player::system ? system : environment;
  }
  const T& operator[](automata::Player player) const {
    return player == automata::Player::system ? system : environment;
  }
};

/// A system of latches as a game.
struct Arena {
  model::System model;
  /// The transitions that end the game in a player's favour.
  ByPlayer<dd::Diagram> decided;
};

}  // namespace veil::symbolic
