#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "automata/automaton.hpp"
#include "ltl/formula/lasso.hpp"
#include "support/base/numbering.hpp"

namespace veil::check {

/// The explored part of a product of parity automata. A cycle is good if, for each automaton, the
/// greatest priority on it is even, and if it can read a letter of each fairness condition.
struct LassoGraph {
  struct Arc {
    automata::State source;
    automata::State target;
    std::uint32_t colour;
    dd::Diagram label;
  };

  /// Vertices are numbered as they are found, and the first `initial_count` are initial.
  automata::State initial_count = 0;
  std::vector<Arc> arcs;
  /// A colour is one priority for each automaton.
  base::Numbering<std::vector<automata::Priority>> colours;
  std::vector<dd::Diagram> fairness;
};

/// A short word that leads to a good cycle and around it, or nothing if there is no such cycle.
std::optional<ltl::Lasso> good_lasso(const LassoGraph& graph);

}  // namespace veil::check
