#pragma once

#include <cstdint>
#include <vector>

#include "automata/automaton.hpp"

namespace veil::automata {

/// The letters on which an edge is outside one acceptance set.
struct Miss {
  std::uint32_t set;
  dd::Diagram letters;  ///< a nonempty part of the edge's label
};

/// Membership in the sets is symbolic, so that n fairness conditions take one edge rather than 2^n.
struct GeneralizedEdge {
  dd::Diagram label;
  State target;
  std::vector<Miss> misses;  ///< ascending by set; the edge is in all other sets
};

/// An NGBW: a run is accepting if it visits each of the sets 0 .. set_count-1 infinitely often.
struct GeneralizedBuchi {
  dd::Manager manager;
  std::uint32_t set_count = 0;
  std::vector<State> initial;
  std::vector<std::vector<GeneralizedEdge>> edges;
};

/// Drops the states from which no run is accepting, and the sets that decide nothing.
GeneralizedBuchi prune(GeneralizedBuchi automaton);

/// An NBW of the same language, with a counter over the sets that matter in each SCC. A
/// deterministic automaton stays so.
Automaton degeneralize(const GeneralizedBuchi& automaton);

}  // namespace veil::automata
