#include "determinize/priorities.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "support/limits/run.hpp"

namespace veil::determinize {

using automata::Components;
using automata::Edge;
using automata::Priority;
using automata::State;

namespace {

/// An edge that still lies on a cycle. While it does, the edge's own priority holds its depth: how
/// often acceptance has alternated among the nested components around it, starting from accepting.
struct Pending {
  State source;
  Priority priority;
  Edge* edge;
};

Components components_of(const std::vector<Pending>& pending, State size) {
  automata::Graph graph(size);
  for (const Pending& item : pending) graph[item.source].push_back(item.edge->target);
  return automata::components(graph);
}

/// Deepens the edges of each component if its acceptance differs from the enclosing one's, and
/// retires those that no cycle of the opposite acceptance can use.
void peel(std::vector<Pending>& pending, const Components& sccs) {
  std::erase_if(pending, [&](const Pending& item) {
    return sccs.of[item.source] != sccs.of[item.edge->target];
  });
  // By component and parity: one more than the greatest priority, or 0 if there is none.
  std::vector<std::array<Priority, 2>> bounds(sccs.count, {0, 0});
  for (const Pending& item : pending) {
    Priority& bound = bounds[sccs.of[item.source]][item.priority % 2];
    bound = std::max(bound, item.priority + 1);
  }
  for (const Pending& item : pending) {
    const auto [even, odd] = bounds[sccs.of[item.source]];
    if ((item.edge->priority % 2 == 0) != (even > odd)) ++item.edge->priority;
  }
  std::erase_if(pending, [&](const Pending& item) {
    return item.priority >= std::ranges::min(bounds[sccs.of[item.source]]);
  });
}

}  // namespace

void normalize_priorities(automata::Automaton& automaton, const Components& sccs) {
  std::vector<Pending> inner;
  for (State state = 0; state < automaton.size(); ++state) {
    for (Edge& edge : automaton.edges[state]) {
      if (sccs.of[state] == sccs.of[edge.target]) inner.push_back({state, edge.priority, &edge});
      edge.priority = 0;
    }
  }

  std::vector<Pending> pending = inner;
  peel(pending, sccs);
  while (!pending.empty()) {
    runtime::checkpoint();
    peel(pending, components_of(pending, automaton.size()));
  }

  std::vector<Priority> deepest(sccs.count, 0);
  for (const Pending& item : inner) {
    Priority& depth = deepest[sccs.of[item.source]];
    depth = std::max(depth, item.edge->priority);
  }
  for (const Pending& item : inner) {
    const Priority depth = deepest[sccs.of[item.source]];
    item.edge->priority = depth + depth % 2 - item.edge->priority;
  }
}

}  // namespace veil::determinize
