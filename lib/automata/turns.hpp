#pragma once

#include <cstdint>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "support/dd/diagram.hpp"

namespace veil::automata {

enum class Player : std::uint8_t { system, environment };

constexpr Player opponent(Player player) {
  return player == Player::system ? Player::environment : Player::system;
}

struct Turn {
  Player player;
  ltl::SignalSet signals;
};

/// Who sets which signals within a step, in order. Mealy semantics is inputs, then outputs; Moore
/// semantics is outputs, inputs, then certificates. Masks come before the inputs. A turn may have
/// no signals.
using Turns = std::vector<Turn>;

ltl::SignalSet signals_of(const Turns& turns, Player player);

/// The same game from the other side.
Turns swapped(Turns turns);

/// The least variable above those of the manager and the turns.
dd::Variable first_free_variable(const dd::Manager& manager, const Turns& turns);

/// The turns as quantifiers over the letters of one manager.
class Quantifiers {
 public:
  Quantifiers(const dd::Manager& manager, const Turns& turns);

  /// Where `player` can force a letter of `goal`, once the turns before `first` are over.
  [[nodiscard]] dd::Diagram forced(Player player, dd::Diagram goal, std::size_t first = 0) const;

 private:
  std::vector<std::pair<Player, dd::Diagram>> turns_;
};

}  // namespace veil::automata
