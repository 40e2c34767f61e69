#include "automata/scc.hpp"

// Boost's algorithms need the adaptor declared first.
#include <boost/graph/vector_as_graph.hpp>

#include <algorithm>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <iterator>
#include <numeric>

#include "support/limits/run.hpp"

namespace veil::automata {
namespace {

/// A breadth-first search, which leaves white what it does not reach.
template <class Visitor>
std::vector<boost::default_color_type> search(const Graph& graph,
                                              const std::vector<std::uint32_t>& sources,
                                              Visitor visitor) {
  runtime::checkpoint();
  std::vector<boost::default_color_type> colours(graph.size(), boost::white_color);
  boost::queue<std::uint32_t> queue;
  boost::breadth_first_visit(graph, sources.begin(), sources.end(), queue, visitor, colours.data());
  return colours;
}

template <class AnyGraph>
Components components_of(const AnyGraph& graph, std::size_t vertex_count) {
  runtime::checkpoint();
  Components sccs{.of = std::vector<std::uint32_t>(vertex_count)};
  const auto numbers =
      boost::make_iterator_property_map(sccs.of.data(), boost::get(boost::vertex_index, graph));
  if (vertex_count > 0) sccs.count = boost::strong_components(graph, numbers);
  return sccs;
}

}  // namespace

Components components(const Graph& graph) { return components_of(graph, graph.size()); }

Components components(std::uint32_t vertex_count,
                      const std::vector<std::pair<std::uint32_t, std::uint32_t>>& edges) {
  using boost::no_property;
  using FlatGraph = boost::compressed_sparse_row_graph<boost::directedS, no_property, no_property,
                                                       no_property, std::uint32_t, std::uint32_t>;
  return components_of(FlatGraph(boost::edges_are_sorted, edges.begin(), edges.end(), vertex_count),
                       vertex_count);
}

Components components(const Automaton& automaton) { return components(graph_of(automaton.edges)); }

std::vector<bool> reachable(const Graph& graph, const std::vector<std::uint32_t>& sources) {
  const auto colours = search(graph, sources, boost::default_bfs_visitor());
  std::vector<bool> reached(graph.size());
  for (std::size_t v = 0; v < graph.size(); ++v) reached[v] = colours[v] != boost::white_color;
  return reached;
}

std::vector<bool> between(const Graph& graph, const std::vector<std::uint32_t>& sources,
                          const std::vector<std::uint32_t>& goals) {
  Graph reversed(graph.size());
  for (std::uint32_t v = 0; v < graph.size(); ++v) {
    for (const std::uint32_t successor : graph[v]) reversed[successor].push_back(v);
  }
  std::vector<bool> kept = reachable(graph, sources);
  const std::vector<bool> leads_to_goal = reachable(reversed, goals);
  for (std::size_t v = 0; v < graph.size(); ++v) kept[v] = kept[v] && leads_to_goal[v];
  return kept;
}

std::vector<std::uint32_t> shortest_path(const Graph& graph,
                                         const std::vector<std::uint32_t>& sources,
                                         const std::function<bool(std::uint32_t)>& is_goal) {
  std::vector<std::uint32_t> parents(graph.size());
  std::iota(parents.begin(), parents.end(), 0);
  std::vector<std::uint32_t> by_distance;
  const auto visitor = boost::make_bfs_visitor(std::pair(
      boost::record_predecessors(parents.data(), boost::on_tree_edge()),
      boost::write_property(boost::typed_identity_property_map<std::uint32_t>(),
                            std::back_inserter(by_distance), boost::on_discover_vertex())));
  search(graph, sources, visitor);
  std::vector<std::uint32_t> path{*std::find_if(by_distance.begin(), by_distance.end(), is_goal)};
  while (parents[path.back()] != path.back()) path.push_back(parents[path.back()]);
  std::reverse(path.begin(), path.end());
  return path;
}

std::vector<Cycles> classify(const Automaton& nbw, const Components& sccs) {
  std::vector<bool> accepts(sccs.count);
  Graph neutral_edges(nbw.size());
  for (State state = 0; state < nbw.size(); ++state) {
    for (const Edge& edge : nbw.edges[state]) {
      if (sccs.of[state] != sccs.of[edge.target]) continue;
      if (edge.priority == accepting) {
        accepts[sccs.of[state]] = true;
      } else {
        neutral_edges[state].push_back(edge.target);
      }
    }
  }
  std::vector<Cycles> kinds(sccs.count);
  for (std::uint32_t scc = 0; scc < sccs.count; ++scc) {
    kinds[scc] = accepts[scc] ? Cycles::accepting : Cycles::none;
  }
  const Components inner = components(neutral_edges);
  for (State state = 0; state < nbw.size(); ++state) {
    for (const State target : neutral_edges[state]) {
      if (inner.of[state] != inner.of[target]) continue;
      kinds[sccs.of[state]] = accepts[sccs.of[state]] ? Cycles::mixed : Cycles::rejecting;
    }
  }
  return kinds;
}

}  // namespace veil::automata
