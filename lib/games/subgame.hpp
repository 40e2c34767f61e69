#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "games/game.hpp"

namespace veil::games {

/// The vertices that satisfy a predicate, in their order.
template <class Predicate>
Vertices select(std::span<const Vertex> vertices, const Predicate& is_wanted) {
  Vertices selected(vertices.size());
  std::size_t count = 0;
  // A branch on the predicate would often be mispredicted.
  for (const Vertex vertex : vertices) {
    selected[count] = vertex;
    count += is_wanted(vertex) ? 1 : 0;
  }
  selected.resize(count);
  return selected;
}

/// The reversed edges that leave some vertices of a game.
class Predecessors {
 public:
  /// An edge, with all that an attractor asks about its source.
  struct Edge {
    Vertex source;
    Vertex target;
    Vertex alternative;  ///< the source's other successor, or else the same
  };

  Predecessors(const Game& game, std::span<const Vertex> sources);

  /// The edges into some vertices.
  [[nodiscard]] std::vector<Edge> into(std::span<const Vertex> targets) const;

 private:
  runtime::RandomAccessVector<std::uint32_t> first_;
  runtime::RandomAccessVector<Edge> edges_;
};

/// A set of vertices from which attractors are taken away. It starts empty. An edge that leaves it
/// counts as one that its owner does not want to take.
class Subgame {
 public:
  /// Attractors write their moves into `moves`. All three must outlive it.
  Subgame(const Game& game, const Predecessors& predecessors, std::vector<Vertex>& moves);

  [[nodiscard]] bool contains(Vertex vertex) const { return (flags_[vertex] & is_member) != 0; }
  /// The player whose attractor took the vertex last.
  [[nodiscard]] Player taker(Vertex vertex) const {
    return (flags_[vertex] & system_took) != 0 ? Player::system : Player::environment;
  }

  void add(std::span<const Vertex> vertices);
  /// Takes vertices away for a player, and attracts no others.
  void take(Player player, std::span<const Vertex> vertices);
  /// Takes away the targets, and the vertices from which the player can force a play into them.
  /// Returns them all.
  Vertices attract(Player player, Vertices targets);

 private:
  /// An attractor reads these flags at random, so a vertex has them all in one byte.
  enum Flag : std::uint8_t { is_member = 1, system_owns = 2, system_took = 4 };

  void take(Player player, Vertex vertex) {
    flags_[vertex] = (flags_[vertex] & system_owns) | (player == Player::system ? system_took : 0);
  }

  const Predecessors& predecessors_;
  std::vector<Vertex>& moves_;
  std::vector<std::uint8_t> flags_;
};

}  // namespace veil::games
