#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/formats/text.hpp"
#include "support/numbers/rational.hpp"

namespace veil::io {

/// Named nodes, and the edges that a variable may follow from one step to the next.
struct Graph {
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    numbers::Rational weight = 1;
    std::uint32_t event = 0;  ///< of a plant, among `events`
  };

  Words nodes;  ///< each where it is first mentioned
  std::vector<Edge> edges;
  std::vector<std::uint32_t> start;
  /// What an observer of a plant sees in a step. The first stands for no event. Empty for a map.
  std::vector<std::string> events;
};

/// Reads CSV with the columns `from`, `to` and perhaps `weight`, as spreadsheets save it. It starts
/// in the first node.
Graph parse_edge_list(const text::Source& source);

/// Reads an automaton in the .fsm format of DESUMA, DESops and VEiP. A step of the graph is one
/// observable event with the unobservable ones around it. Its last node stands for a plant that has
/// stopped for good, which it may do at any time.
Graph parse_plant(const text::Source& source);

}  // namespace veil::io
