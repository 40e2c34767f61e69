#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "support/numbers/markov.hpp"

namespace veil::numbers {

struct Cycle {
  Rational mean;
  /// Its edges in order, each as a vertex and a position among that vertex's edges.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
};

/// A cycle of the greatest mean weight among those that vertex 0 reaches. `graph` has each vertex's
/// successors with the weights of the edges, and every vertex must have one.
Cycle heaviest_cycle(const std::vector<Sparse<Rational>>& graph);

}  // namespace veil::numbers
