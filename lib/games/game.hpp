#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "automata/automaton.hpp"
#include "automata/turns.hpp"
#include "support/limits/stopped.hpp"
#include "support/os/huge_pages.hpp"

namespace veil::games {

using automata::Player;
using automata::Priority;

using Vertex = std::uint32_t;
using Vertices = std::vector<Vertex>;
inline constexpr Vertex no_vertex = std::numeric_limits<Vertex>::max();

/// The player who wins a play in which `priority` is the greatest that recurs.
constexpr Player favoured_by(Priority priority) {
  return priority % 2 == 0 ? Player::system : Player::environment;
}

/// A parity game in which each vertex has at most two successors, like the nodes of a diagram. It
/// may be partial: a vertex is open until it gets its successors, and vertices get them in any
/// order. A player who cannot move loses.
class Game {
 public:
  /// Adds an open vertex. Priority 0 is neutral on any cycle that also has another vertex.
  Vertex add_vertex(Player owner, Priority priority = 0) {
    if (size() == max_size) throw runtime::TooLarge("the parity game has too many vertices");
    vertices_.push_back({.priority = priority, .owner = owner});
    return size() - 1;
  }

  /// Closes an open vertex. The successors must be vertices by the time that the game is solved.
  void set_successors(Vertex vertex, std::span<const Vertex> successors) {
    Entry& entry = vertices_[vertex];
    assert(entry.open && successors.size() <= entry.successors.size());
    std::ranges::copy(successors, entry.successors.begin());
    entry.degree = static_cast<std::uint8_t>(successors.size());
    entry.open = false;
  }

  [[nodiscard]] Vertex size() const { return static_cast<Vertex>(vertices_.size()); }
  [[nodiscard]] Player owner(Vertex vertex) const { return vertices_[vertex].owner; }
  [[nodiscard]] Priority priority(Vertex vertex) const { return vertices_[vertex].priority; }
  [[nodiscard]] bool is_open(Vertex vertex) const { return vertices_[vertex].open; }
  [[nodiscard]] std::span<const Vertex> successors(Vertex vertex) const {
    return std::span(vertices_[vertex].successors).first(vertices_[vertex].degree);
  }

 private:
  /// The edges too must have 32-bit numbers.
  static constexpr Vertex max_size = no_vertex / 2;

  struct Entry {
    std::array<Vertex, 2> successors{};
    Priority priority = 0;
    std::uint8_t degree = 0;
    Player owner = Player::system;
    bool open = true;
  };
  runtime::RandomAccessVector<Entry> vertices_;
};

/// Winning regions and positional strategies, by vertex. In a partial game a vertex has a winner if
/// that player wins it in every completion, which the same moves then do.
struct GameSolution {
  std::vector<std::optional<Player>> winner;
  /// The winning move where the winner owns the vertex; elsewhere arbitrary.
  std::vector<Vertex> move;
};

}  // namespace veil::games
