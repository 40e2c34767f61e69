// A cycle is a strongly connected set of edges. Each component of the automaton is the root of a
// tree, in which the children of a cycle are the maximal cycles within it that the condition judges
// the other way. The parity automaton remembers a branch of that tree, and leaves it for the next
// one whenever it takes an edge outside it. The highest node at which that recurs decides the run.

#include "io/formats/cycle_decomposition.hpp"

#include <algorithm>
#include <deque>
#include <optional>
#include <set>
#include <utility>

#include "automata/scc.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "symbolic/muller/zielonka_tree.hpp"

namespace veil::io {
namespace {

using automata::Priority;
using automata::State;
using symbolic::Colours;

/// A sorted set of numbers of edges.
using Edges = std::vector<std::uint32_t>;

struct ColouredEdge {
  State source;
  State target;
  Colours colours;
};

struct RankedCycle {
  Edges edges;
  std::vector<State> states;  ///< a sorted set
  Priority rank;              ///< even if it is accepting; one more than its parent's
  std::optional<std::size_t> parent;
  std::vector<std::size_t> children;  ///< ascending
};

class CycleDecomposition {
 public:
  CycleDecomposition(const MarkedGraph& graph, dd::Diagram condition)
      : graph_(graph), condition_(std::move(condition)), root_of_(graph.edges.size()) {
    colour_edges();
    Edges all(edges_.size());
    for (std::uint32_t edge = 0; edge < all.size(); ++edge) all[edge] = edge;
    for (Edges& component : maximal_cycles(all)) {
      const Priority rank = is_accepting(component) ? 0 : 1;
      const std::size_t root = add_cycle(std::move(component), rank, std::nullopt);
      for (const State state : cycles_[root].states) root_of_[state] = root;
    }
    for (std::size_t cycle = 0; cycle < cycles_.size(); ++cycle) {
      for (Edges& child : alternating_subcycles(cycles_[cycle].edges)) {
        const std::size_t added = add_cycle(std::move(child), cycles_[cycle].rank + 1, cycle);
        cycles_[cycle].children.push_back(added);
      }
    }
  }

  automata::Automaton to_parity() {
    automata::Automaton parity{graph_.manager};
    for (const State state : graph_.initial) parity.initial.push_back(enter(state));
    while (parity.size() < copies_.size()) {
      runtime::checkpoint();
      const auto [state, leaf] = copies_[parity.size()];
      auto& leaving = parity.edges.emplace_back();
      std::uint32_t number = first_edge_[state];
      for (const MarkedEdge& edge : graph_.edges[state]) {
        leaving.push_back(follow(edge, number++, leaf));
      }
      automata::merge_edges(leaving);
    }
    return parity;
  }

 private:
  void colour_edges() {
    const Colours colours = dd::support(condition_);
    for (State state = 0; state < graph_.edges.size(); ++state) {
      runtime::checkpoint();
      first_edge_.push_back(static_cast<std::uint32_t>(edges_.size()));
      for (const MarkedEdge& edge : graph_.edges[state]) {
        Colours& own = edges_.emplace_back(ColouredEdge{state, edge.target}).colours;
        std::ranges::copy_if(colours, std::back_inserter(own),
                             [&](dd::Variable colour) { return edge.counts_for(colour); });
      }
    }
  }

  [[nodiscard]] Colours colours_of(const Edges& cycle) const {
    std::set<symbolic::Colour> colours;
    for (const std::uint32_t edge : cycle) {
      colours.insert(edges_[edge].colours.begin(), edges_[edge].colours.end());
    }
    return {colours.begin(), colours.end()};
  }

  [[nodiscard]] bool is_accepting(const Edges& cycle) const {
    return dd::evaluate(condition_, colours_of(cycle)) != 0;
  }

  [[nodiscard]] std::vector<Edges> maximal_cycles(const Edges& edges) const {
    runtime::checkpoint();
    base::Numbering<State> vertices;
    automata::Graph graph;
    for (const std::uint32_t edge : edges) {
      const std::uint32_t source = vertices(edges_[edge].source);
      const std::uint32_t target = vertices(edges_[edge].target);
      graph.resize(vertices.size());
      graph[source].push_back(target);
    }
    const automata::Components components = automata::components(graph);
    std::vector<Edges> cycles(components.count);
    for (const std::uint32_t edge : edges) {
      const std::uint32_t component = components.of[vertices(edges_[edge].source)];
      if (component == components.of[vertices(edges_[edge].target)]) {
        cycles[component].push_back(edge);
      }
    }
    std::erase(cycles, Edges());
    return cycles;
  }

  [[nodiscard]] Edges without(Edges edges, const Colours& colours) const {
    std::erase_if(edges, [&](std::uint32_t edge) {
      return !base::set_intersection(edges_[edge].colours, colours).empty();
    });
    return edges;
  }

  /// The maximal cycles within a cycle that accept if it rejects, or reject if it accepts. The
  /// colours of each lie within a child of the Zielonka tree.
  std::vector<Edges> alternating_subcycles(const Edges& cycle) {
    const bool accepts = is_accepting(cycle);
    std::set<Edges> seen;
    std::vector<Edges> found;
    for (std::vector<Edges> pending{cycle}; !pending.empty();) {
      const Edges edges = std::move(pending.back());
      pending.pop_back();
      auto& node = symbolic::ZielonkaNode::of(forest_, condition_, colours_of(edges));
      for (std::size_t i = 0; const auto* branch = node.branch(i); ++i) {
        for (Edges& part : maximal_cycles(without(edges, branch->escapes))) {
          if (!seen.insert(part).second) continue;
          (is_accepting(part) == accepts ? pending : found).push_back(std::move(part));
        }
      }
    }
    std::vector<Edges> maximal;
    std::ranges::copy_if(found, std::back_inserter(maximal), [&](const Edges& part) {
      runtime::checkpoint();
      return std::ranges::none_of(found, [&](const Edges& other) {
        return part.size() < other.size() && base::is_subset(part, other);
      });
    });
    return maximal;
  }

  std::size_t add_cycle(Edges edges, Priority rank, std::optional<std::size_t> parent) {
    std::vector<State> states;
    for (const std::uint32_t edge : edges) states.push_back(edges_[edge].source);
    cycles_.push_back({std::move(edges), base::sorted_set(std::move(states)), rank, parent});
    top_ = std::max(top_, rank + rank % 2);
    return cycles_.size() - 1;
  }

  /// The first child that passes through the state, going round from the one after `last`.
  [[nodiscard]] std::optional<std::size_t> next_child(std::size_t cycle, State state,
                                                      std::size_t last) const {
    std::optional<std::size_t> first;
    for (const std::size_t child : cycles_[cycle].children) {
      if (!base::contains(cycles_[child].states, state)) continue;
      if (child > last) return child;
      if (!first) first = child;
    }
    return first;
  }

  /// The copy of a state for the branch below `cycle` that comes after the child `last`.
  State descend(State state, std::size_t cycle, std::size_t last) {
    while (const auto child = next_child(cycle, state, last)) last = cycle = *child;
    return copies_({state, cycle});
  }

  State enter(State state) {
    const std::optional<std::size_t> root = root_of_[state];
    return root ? descend(state, *root, *root) : copies_({state, 0});
  }

  automata::Edge follow(const MarkedEdge& edge, std::uint32_t number, std::size_t leaf) {
    const std::optional<std::size_t> root = root_of_[edges_[number].source];
    if (!root || root != root_of_[edge.target]) {
      return {edge.label, enter(edge.target), automata::neutral};
    }
    std::size_t cycle = leaf;
    std::size_t last = leaf;
    while (!base::contains(cycles_[cycle].edges, number)) {
      last = std::exchange(cycle, cycles_[cycle].parent.value());
    }
    return {edge.label, descend(edge.target, cycle, last), top_ - cycles_[cycle].rank};
  }

  const MarkedGraph& graph_;
  dd::Diagram condition_;
  symbolic::ZielonkaNode::Forest forest_;
  std::vector<ColouredEdge> edges_;
  std::vector<std::uint32_t> first_edge_;            ///< by state
  std::deque<RankedCycle> cycles_;                   ///< parents before children
  std::vector<std::optional<std::size_t>> root_of_;  ///< by state; absent if it is on no cycle
  Priority top_ = automata::accepting;               ///< even, and no less than any rank
  base::Numbering<std::pair<State, std::size_t>> copies_;
};

}  // namespace

automata::Automaton decompose_cycles(const MarkedGraph& graph, const dd::Diagram& condition) {
  return CycleDecomposition(graph, condition).to_parity();
}

}  // namespace veil::io
