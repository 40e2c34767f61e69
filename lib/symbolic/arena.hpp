#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "automata/turns.hpp"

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

/// A product of automata as a circuit: their states are held in latches, all false at first, and a
/// set of transitions is a diagram over the latches and the signals.
struct Arena {
  struct Latch {
    dd::Variable variable;
    dd::Diagram next;
    /// An earlier latch that never falls, and that makes this one irrelevant once it has risen.
    std::optional<std::size_t> guard;
  };

  dd::Manager manager;
  std::vector<Latch> latches;
  /// The transitions that end the game in a player's favour.
  ByPlayer<dd::Diagram> decided;
};

}  // namespace veil::symbolic
