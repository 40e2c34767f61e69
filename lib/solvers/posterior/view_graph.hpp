#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "solvers/posterior/flows.hpp"
#include "support/base/numbering.hpp"

namespace veil::posterior {

/// The situations, each paired with the observations that led to it.
class ViewGraph {
 public:
  enum class Shape : std::uint8_t {
    tree,       ///< whole views, for a number of steps
    forgetful,  ///< the last so many observations, for ever
  };
  struct Vertex {
    std::uint32_t view;
    std::uint32_t situation;
  };

  /// Absent if it would have over `max_moves`. Vertex 0 is the start, and in a tree every edge
  /// leads to a later vertex.
  static std::optional<ViewGraph> of(const GuessingGame& game, Shape shape, std::size_t length,
                                     std::size_t max_moves);

  [[nodiscard]] std::uint32_t size() const { return vertices_.size(); }
  [[nodiscard]] Vertex operator[](std::uint32_t vertex) const {
    return {vertices_[vertex].first, vertices_[vertex].second};
  }
  [[nodiscard]] std::size_t move_count() const { return move_count_; }
  /// Absent at the leaves of a tree.
  [[nodiscard]] std::optional<std::uint32_t> after(std::uint32_t vertex, Observation seen,
                                                   const Situations::Move& move) const;

 private:
  base::Numbering<std::pair<std::uint32_t, std::uint32_t>> vertices_;
  /// By vertex, and then by observation and next situation.
  std::vector<std::map<std::pair<Observation, std::uint32_t>, std::uint32_t>> successors_;
  std::size_t move_count_ = 0;
};

}  // namespace veil::posterior
