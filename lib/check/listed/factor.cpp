#include "check/listed/factor.hpp"

#include <memory>
#include <unordered_map>
#include <utility>

#include "determinize/determinize.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/snapshot.hpp"

namespace veil::check {
namespace {

using automata::Automaton;
using automata::Edge;
using automata::State;

class EdgeCache {
 public:
  EdgeCache(ltl::SignalSet signals, Expansion expand)
      : signals_(std::move(signals)), expand_(std::move(expand)) {}

  const std::vector<Edge>& edges(State state, const dd::Diagram& letters) {
    // Many edges of a machine look the same to this automaton, and share one entry.
    const std::pair key(state, projected(letters));
    if (const auto known = edges_.find(key); known != edges_.end()) return known->second;
    std::vector<Edge> edges = expand_(state, key.second);
    return edges_[key] = std::move(edges);
  }

 private:
  dd::Diagram projected(const dd::Diagram& letters) {
    const dd::Manager manager = letters.manager();
    if (variable_count_ != manager.order().size()) {
      unread_ =
          manager.variables(base::set_difference(base::sorted_set(manager.order()), signals_));
      variable_count_ = manager.order().size();
    }
    return variable_count_ == 0 ? letters : dd::exists(unread_, letters);
  }

  ltl::SignalSet signals_;
  Expansion expand_;
  dd::Diagram unread_;
  std::size_t variable_count_ = 0;  ///< of the manager, when `unread_` was made
  std::unordered_map<std::pair<State, dd::Diagram>, std::vector<Edge>, base::Hash> edges_;
};

std::vector<dd::Diagram> labels_of(const std::vector<Edge>& edges) {
  std::vector<dd::Diagram> labels;
  labels.reserve(edges.size());
  for (const Edge& edge : edges) labels.push_back(edge.label);
  return labels;
}

}  // namespace

ltl::SignalSet signals_read(const Automaton& automaton) {
  return base::sorted_set(automata::StoredAutomaton(automaton).order());
}

Factor factor_of(Automaton parity) {
  const auto shared = std::make_shared<const Automaton>(std::move(parity));
  return {shared->manager, signals_read(*shared), shared->initial,
          [shared](State state, const dd::Diagram&) -> const std::vector<Edge>& {
            return shared->edges[state];
          }};
}

Factor lazy_factor(const dd::Manager& manager, const ltl::SignalSet& signals, Expansion expand) {
  const auto cache = std::make_shared<EdgeCache>(signals, std::move(expand));
  return {manager,
          signals,
          {0},
          [cache](State state, const dd::Diagram& letters) -> const std::vector<Edge>& {
            return cache->edges(state, letters);
          }};
}

Factor complement_factor(const Automaton& nbw) {
  const auto dpw = std::make_shared<determinize::LazyDpw>(nbw);
  return lazy_factor(
      nbw.manager, signals_read(nbw), [dpw](State state, const dd::Diagram& letters) {
        std::vector<Edge> edges = dpw->edges_on(state, letters);
        std::erase_if(edges, [&](const Edge& edge) { return dpw->is_accepting_sink(edge.target); });
        for (Edge& edge : edges) ++edge.priority;
        return edges;
      });
}

Factor transferred(const Factor& factor, const dd::Manager& manager) {
  if (factor.manager == manager) return factor;
  Factor moved =
      lazy_factor(manager, factor.signals, [factor, manager](State state, const dd::Diagram& here) {
        const dd::Diagram there = dd::Snapshot(std::vector{here}).load(factor.manager).front();
        std::vector<Edge> edges = factor.edges(state, there);
        const std::vector<dd::Diagram> labels = dd::Snapshot(labels_of(edges)).load(manager);
        for (std::size_t i = 0; i < edges.size(); ++i) edges[i].label = labels[i];
        return edges;
      });
  moved.initial = factor.initial;
  return moved;
}

}  // namespace veil::check
