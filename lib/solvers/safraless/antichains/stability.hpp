#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "solvers/safraless/antichains/counter_game.hpp"

namespace veil::safraless {

/// Tries whether the protagonist can stay below an antichain. Only the positions that a strategy
/// from the initial one uses need to be stable. Idle cores try several at once, each in a copy of
/// the game.
class StabilityCheck {
 public:
  /// The game must outlive it.
  explicit StabilityCheck(const CounterGame& game);

  /// The protagonist's permissive strategy from the position in row `start`. If there is none: the
  /// letters that remain after a move of the opponent that is critical for some position.
  std::variant<automata::Automaton, dd::Diagram> operator()(Bound bound, const Positions& antichain,
                                                            std::size_t start);

 private:
  /// Its diagrams belong to the game in which it was found.
  struct Moves {
    std::vector<std::pair<dd::Diagram, std::size_t>> to_rows;
    std::optional<dd::Diagram> critical;  ///< if they do not suffice
  };

  static Moves find_moves(const CounterGame& game, Bound bound, const Positions& antichain,
                          std::size_t row);
  /// It may skip the rows after one that has a critical move.
  std::vector<Moves> find_moves(Bound bound, const Positions& antichain,
                                const std::vector<std::size_t>& rows);
  [[nodiscard]] dd::Diagram in_game(const dd::Diagram& letters) const;

  const CounterGame& game_;
  std::size_t transition_count_ = 0;
  std::deque<CounterGame> copies_;
};

}  // namespace veil::safraless
