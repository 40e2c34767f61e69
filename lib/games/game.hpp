#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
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
inline constexpr Vertex no_vertex = std::numeric_limits<Vertex>::max();

/// The player who wins a play in which `priority` is the greatest that recurs.
constexpr Player favoured_by(Priority priority) {
  return priority % 2 == 0 ? Player::system : Player::environment;
}

/// A parity game in flat arrays. It may be partial: a vertex is open until it gets its successors,
/// and vertices get them in any order. A player who cannot move loses.
class Game {
 public:
  /// Adds an open vertex. Priority 0 is neutral on any cycle that also has another vertex.
  Vertex add_vertex(Player owner, Priority priority = 0) {
    vertices_.push_back({.priority = priority, .owner = owner});
    return size() - 1;
  }

  /// Closes an open vertex. The successors must be vertices by the time that the game is solved.
  void set_successors(Vertex vertex, std::span<const Vertex> successors) {
    if (successors_.size() + successors.size() >= no_vertex) {
      throw runtime::TooLarge("the parity game has too many edges");
    }
    vertices_[vertex].first = static_cast<std::uint32_t>(successors_.size());
    vertices_[vertex].degree = static_cast<std::uint32_t>(successors.size());
    vertices_[vertex].open = false;
    successors_.insert(successors_.end(), successors.begin(), successors.end());
  }

  [[nodiscard]] Vertex size() const { return static_cast<Vertex>(vertices_.size()); }
  [[nodiscard]] std::size_t edge_count() const { return successors_.size(); }
  [[nodiscard]] Player owner(Vertex vertex) const { return vertices_[vertex].owner; }
  [[nodiscard]] Priority priority(Vertex vertex) const { return vertices_[vertex].priority; }
  [[nodiscard]] bool is_open(Vertex vertex) const { return vertices_[vertex].open; }
  [[nodiscard]] std::span<const Vertex> successors(Vertex vertex) const {
    return std::span(successors_).subspan(vertices_[vertex].first, vertices_[vertex].degree);
  }

 private:
  struct Entry {
    std::uint32_t first = 0;
    std::uint32_t degree = 0;
    Priority priority = 0;
    Player owner = Player::system;
    bool open = true;
  };
  runtime::RandomAccessVector<Entry> vertices_;
  runtime::RandomAccessVector<Vertex> successors_;
};

/// Winning regions and positional strategies, by vertex.
struct GameSolution {
  std::vector<Player> winner;
  /// The winning move where the winner owns the vertex and it is closed; elsewhere `no_vertex`.
  std::vector<Vertex> move;
};

}  // namespace veil::games
