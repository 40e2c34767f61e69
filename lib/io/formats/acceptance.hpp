#pragma once

#include <cstdint>
#include <vector>

#include "automata/automaton.hpp"

namespace veil::io {

/// In a condition, the variable for `Inf(set)`, or with `outside` for `Inf(!set)`. Fin negates it.
constexpr dd::Variable infinitely_often(std::uint32_t set, bool outside) {
  return 2 * set + (outside ? 1 : 0);
}

/// An edge as HOA has it.
struct MarkedEdge {
  dd::Diagram label;
  automata::State target;
  std::vector<std::uint32_t> marks;  ///< the acceptance sets that hold it, as a sorted set

  /// Whether taking this edge again and again makes a variable of an acceptance condition true.
  [[nodiscard]] bool counts_for(dd::Variable variable) const;
};

struct MarkedGraph {
  dd::Manager manager;
  std::vector<automata::State> initial;
  std::vector<std::vector<MarkedEdge>> edges;  ///< by source
};

/// The same language with priorities. The condition is recognized by its meaning, so the order and
/// the bracketing of its terms do not matter. A deterministic automaton stays so, and under a
/// parity condition or a special case of one, the states keep their numbers.
automata::Automaton to_parity(const MarkedGraph& graph, const dd::Diagram& condition);

}  // namespace veil::io
