#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "automata/automaton.hpp"

namespace veil::automata {

/// The successors of each vertex.
using Graph = std::vector<std::vector<std::uint32_t>>;

/// The graph of an automaton's edges, of any kind.
template <class AnyEdge>
Graph graph_of(const std::vector<std::vector<AnyEdge>>& edges) {
  Graph graph(edges.size());
  for (std::size_t source = 0; source < edges.size(); ++source) {
    graph[source].reserve(edges[source].size());
    for (const AnyEdge& edge : edges[source]) graph[source].push_back(edge.target);
  }
  return graph;
}

/// Strongly connected components, numbered so that no edge leads to a greater number.
struct Components {
  std::uint32_t count = 0;
  std::vector<std::uint32_t> of;  ///< by vertex
};

Components components(const Graph& graph);
Components components(const Automaton& automaton);
/// For a large graph, given by its edges in the order of their sources.
Components components(std::uint32_t vertex_count,
                      const std::vector<std::pair<std::uint32_t, std::uint32_t>>& edges);

/// Which vertices some path from `sources` reaches.
std::vector<bool> reachable(const Graph& graph, const std::vector<std::uint32_t>& sources);

/// Which vertices lie on a path from `sources` to `goals`.
std::vector<bool> between(const Graph& graph, const std::vector<std::uint32_t>& sources,
                          const std::vector<std::uint32_t>& goals);

/// The vertices of a shortest path from a source to a goal, both included. There must be one.
std::vector<std::uint32_t> shortest_path(const Graph& graph,
                                         const std::vector<std::uint32_t>& sources,
                                         const std::function<bool(std::uint32_t)>& is_goal);

/// What the cycles within one component of an NBW are like.
enum class Cycles : std::uint8_t { none, rejecting, accepting, mixed };
std::vector<Cycles> classify(const Automaton& nbw, const Components& sccs);

}  // namespace veil::automata
