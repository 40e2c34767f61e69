#include "automata/translate/generalized.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "automata/restrict.hpp"
#include "automata/scc.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {
namespace {

/// What it takes to accept within one SCC.
struct SccAcceptance {
  bool can_be_met = false;
  std::vector<std::uint32_t> sets;  ///< those that some inner edge misses, ascending
};

std::vector<SccAcceptance> demands_by_scc(const GeneralizedBuchi& automaton,
                                          const Components& sccs) {
  std::vector<std::size_t> inner_edges(sccs.count);
  std::vector<std::map<std::uint32_t, std::size_t>> edges_wholly_outside(sccs.count);
  for (State state = 0; state < automaton.edges.size(); ++state) {
    runtime::checkpoint();
    const std::uint32_t scc = sccs.of[state];
    for (const GeneralizedEdge& edge : automaton.edges[state]) {
      if (sccs.of[edge.target] != scc) continue;
      ++inner_edges[scc];
      for (const auto& [set, letters] : edge.misses) {
        edges_wholly_outside[scc][set] += letters == edge.label ? 1 : 0;
      }
    }
  }
  std::vector<SccAcceptance> demands(sccs.count);
  for (std::uint32_t scc = 0; scc < sccs.count; ++scc) {
    demands[scc].can_be_met = inner_edges[scc] > 0;
    for (const auto& [set, count] : edges_wholly_outside[scc]) {
      demands[scc].sets.push_back(set);
      if (count == inner_edges[scc]) demands[scc].can_be_met = false;
    }
  }
  return demands;
}

/// A state of the result is a state of the NGBW and the set that it waits for.
class Degeneralization {
 public:
  explicit Degeneralization(const GeneralizedBuchi& ngbw)
      : ngbw_(ngbw),
        sccs_(components(graph_of(ngbw.edges))),
        demands_(demands_by_scc(ngbw, sccs_)),
        entry_(ngbw.edges.size(), any_set) {
    // A run may enter an SCC waiting for any acceptance set. So it enters a copy of the state that
    // an inner edge leads to anyway, which saves a state.
    for (State state = 0; state < ngbw.edges.size(); ++state) {
      for (const GeneralizedEdge& edge : ngbw.edges[state]) {
        if (!counts(state, edge) || edge.misses.empty()) continue;
        entry_[edge.target] = std::min(entry_[edge.target], edge.misses.front().set);
      }
    }
  }

  Automaton build() {
    Automaton nbw{ngbw_.manager};
    for (const State state : ngbw_.initial) nbw.initial.push_back(enter(state));
    for (State number = 0; number < states_.size(); ++number) {
      runtime::checkpoint();
      runtime::report_growth(number);
      const auto [state, awaited] = states_[number];
      auto& edges = nbw.edges.emplace_back();
      for (const GeneralizedEdge& edge : ngbw_.edges[state]) {
        if (counts(state, edge)) {
          advance(edge, awaited, edges);
        } else {
          edges.push_back({edge.label, enter(edge.target), neutral});
        }
      }
      merge_edges(edges);
    }
    return nbw;
  }

 private:
  static constexpr std::uint32_t any_set = ~std::uint32_t{0};

  [[nodiscard]] bool counts(State source, const GeneralizedEdge& edge) const {
    return sccs_.of[source] == sccs_.of[edge.target] && demands_[sccs_.of[source]].can_be_met;
  }

  /// The copy of a state in which a new round of the sets begins.
  State enter(State state) {
    return states_({state, entry_[state] == any_set ? 0 : entry_[state]});
  }

  /// Passes every set that a letter visits. A round ends, and accepts, after the last set.
  void advance(const GeneralizedEdge& edge, std::uint32_t awaited, std::vector<Edge>& edges) {
    dd::Diagram left = edge.label;
    for (const Priority priority : {neutral, accepting}) {
      for (const auto& [set, letters] : edge.misses) {
        if ((set >= awaited) != (priority == neutral) || !intersects(left, letters)) continue;
        edges.push_back({left & letters, states_({edge.target, set}), priority});
        left -= letters;
      }
    }
    if (!left.is_false()) edges.push_back({left, enter(edge.target), accepting});
  }

  const GeneralizedBuchi& ngbw_;
  Components sccs_;
  std::vector<SccAcceptance> demands_;
  std::vector<std::uint32_t> entry_;
  base::Numbering<std::pair<State, std::uint32_t>> states_;
};

}  // namespace

GeneralizedBuchi prune(GeneralizedBuchi automaton) {
  const Graph graph = graph_of(automaton.edges);
  const Components sccs = components(graph);
  const std::vector<SccAcceptance> demands = demands_by_scc(automaton, sccs);
  std::vector<State> goals;
  std::size_t set_count = 1;
  for (State state = 0; state < graph.size(); ++state) {
    const auto& [can_be_met, sets] = demands[sccs.of[state]];
    if (can_be_met) goals.push_back(state);
    if (can_be_met) set_count = std::max(set_count, sets.size());
    // Each SCC numbers its own sets from 0, and one that cannot accept misses set 0 throughout.
    for (GeneralizedEdge& edge : automaton.edges[state]) {
      if (!can_be_met || sccs.of[edge.target] != sccs.of[state]) {
        edge.misses = {{0, edge.label}};
        continue;
      }
      for (Miss& miss : edge.misses) {
        miss.set = static_cast<std::uint32_t>(std::lower_bound(sets.begin(), sets.end(), miss.set) -
                                              sets.begin());
      }
    }
  }
  automaton.set_count = static_cast<std::uint32_t>(set_count);
  const std::vector<bool> useful = between(graph, automaton.initial, goals);
  return restrict_states(std::move(automaton), useful);
}

Automaton degeneralize(const GeneralizedBuchi& automaton) {
  return Degeneralization(automaton).build();
}

}  // namespace veil::automata
