#pragma once

#include <cstddef>
#include <vector>

#include "machine/symbolic.hpp"
#include "solvers/knowledge/game/arena.hpp"

namespace veil::knowledge {

/// A nondeterministic strategy, whose memory is a node. It may make each move that fits an edge.
/// Where there is none, it escapes from the assumptions.
struct Strategy {
  struct Edge {
    dd::Diagram letters;   ///< what the observer sees; those of a node's edges are disjoint
    dd::Diagram entering;  ///< the steps that lead to the target's situations
    std::size_t target;
  };
  struct Node {
    dd::Diagram situations;
    std::vector<Edge> edges;
  };

  dd::Diagram start;  ///< one situation
  /// The first node is the initial one. If there is none, the strategy breaks the assumptions from
  /// the start.
  std::vector<Node> nodes;
};

/// The strategy that makes every move, and so has no memory, from a safe start.
Strategy most_permissive(const BeliefArena& arena, dd::Diagram start);

/// The machine whose coins choose among all that the strategy may do. It reads only the coins that
/// it needs, the first ones. It lives in the arena's manager.
machine::SymbolicMachine implement(const problem::Problem& problem, const BeliefArena& arena,
                                   const Strategy& strategy);

}  // namespace veil::knowledge
