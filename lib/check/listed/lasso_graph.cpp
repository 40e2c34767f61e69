#include "check/listed/lasso_graph.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "automata/scc.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using automata::Priority;
using automata::State;
using Arc = LassoGraph::Arc;
using Arcs = std::vector<const Arc*>;

/// The arcs within each strongly connected component that has any, in their old order.
std::vector<Arcs> split_into_components(const Arcs& arcs) {
  // Only the source of an arc can be on a cycle. In a partial product most targets are no sources,
  // and they get no vertex.
  std::unordered_map<State, State> vertex_of;
  for (const Arc* arc : arcs) vertex_of.try_emplace(arc->source, vertex_of.size());
  automata::Graph graph(vertex_of.size());
  std::vector<std::tuple<const Arc*, State, State>> links;
  for (const Arc* arc : arcs) {
    runtime::checkpoint();
    if (const auto target = vertex_of.find(arc->target); target != vertex_of.end()) {
      const State source = vertex_of.at(arc->source);
      graph[source].push_back(target->second);
      links.emplace_back(arc, source, target->second);
    }
  }
  const automata::Components sccs = automata::components(graph);

  base::Numbering<std::uint32_t> inhabited;
  std::vector<Arcs> parts;
  for (const auto& [arc, source, target] : links) {
    if (sccs.of[source] != sccs.of[target]) continue;
    const std::uint32_t part = inhabited(sccs.of[source]);
    parts.resize(inhabited.size());
    parts[part].push_back(arc);
  }
  return parts;
}

std::vector<Priority> greatest_priorities(const LassoGraph& graph, const Arcs& arcs) {
  std::vector<Priority> greatest = graph.colours[arcs.front()->colour];
  for (const Arc* arc : arcs) {
    std::ranges::transform(greatest, graph.colours[arc->colour], greatest.begin(),
                           std::ranges::max);
  }
  return greatest;
}

bool is_fair(const LassoGraph& graph, const Arcs& arcs) {
  return std::ranges::all_of(graph.fairness, [&](const dd::Diagram& letters) {
    return std::ranges::any_of(arcs,
                               [&](const Arc* arc) { return intersects(arc->label, letters); });
  });
}

/// Strongly connected arcs whose tour is a good cycle, or none. As in the emptiness check of a
/// Streett automaton, it drops the arcs with an odd greatest priority and looks at what is left.
Arcs good_component(const LassoGraph& graph, const Arcs& arcs) {
  for (Arcs& part : split_into_components(arcs)) {
    runtime::checkpoint();
    if (!is_fair(graph, part)) continue;
    const std::vector<Priority> greatest = greatest_priorities(graph, part);
    const std::size_t dropped = std::erase_if(part, [&](const Arc* arc) {
      const std::vector<Priority>& colour = graph.colours[arc->colour];
      for (std::size_t i = 0; i < colour.size(); ++i) {
        if (colour[i] == greatest[i] && colour[i] % 2 == 1) return true;
      }
      return false;
    });
    if (dropped == 0) return std::move(part);
    if (part.empty()) continue;
    if (Arcs good = good_component(graph, part); !good.empty()) return good;
  }
  return {};
}

/// A shortest path along `arcs`, which ascend by source, whose last arc is a goal. Such a path must
/// exist.
Arcs shortest_path(const Arcs& arcs, std::vector<State> queue,
                   const std::function<bool(const Arc&)>& is_goal) {
  std::unordered_map<State, const Arc*> reached_by;
  for (const State source : queue) reached_by[source] = nullptr;
  for (std::size_t i = 0;; ++i) {
    runtime::checkpoint();
    const State vertex = queue.at(i);
    auto out = std::ranges::lower_bound(arcs, vertex, {}, &Arc::source);
    for (; out != arcs.end() && (*out)->source == vertex; ++out) {
      const Arc* arc = *out;
      if (is_goal(*arc)) {
        Arcs path;
        for (; arc != nullptr; arc = reached_by[arc->source]) path.push_back(arc);
        std::ranges::reverse(path);
        return path;
      }
      if (reached_by.emplace(arc->target, arc).second) queue.push_back(arc->target);
    }
  }
}

/// Walks through a good component, always to the nearest arc that the cycle still needs.
class Tour {
 public:
  Tour(const LassoGraph& graph, const Arcs& component)
      : graph_(graph), component_(component), unfair_(graph.fairness) {
    const std::vector<Priority> greatest = greatest_priorities(graph, component);
    for (std::size_t i = 0; i < greatest.size(); ++i) unseen_.emplace_back(i, greatest[i]);
  }

  std::vector<ltl::SignalSet> cycle_from(State start) {
    State at = start;
    while (!unseen_.empty() || !unfair_.empty()) {
      at = follow(at, [&](const Arc& arc) { return helps(arc); });
    }
    if (at != start || letters_.empty()) {
      follow(at, [&](const Arc& arc) { return arc.target == start; });
    }
    return std::move(letters_);
  }

 private:
  using Requirement = std::pair<std::size_t, Priority>;

  [[nodiscard]] bool meets(const Arc& arc, const Requirement& requirement) const {
    return graph_.colours[arc.colour][requirement.first] == requirement.second;
  }

  [[nodiscard]] bool helps(const Arc& arc) const {
    return std::ranges::any_of(unseen_, [&](const Requirement& r) { return meets(arc, r); }) ||
           std::ranges::any_of(unfair_, [&](const auto& f) { return intersects(arc.label, f); });
  }

  State follow(State from, const std::function<bool(const Arc&)>& is_goal) {
    const Arcs path = shortest_path(component_, {from}, is_goal);
    for (const Arc* arc : path) {
      std::erase_if(unseen_, [&](const Requirement& r) { return meets(*arc, r); });
      dd::Diagram letters = arc->label;
      std::vector<dd::Diagram> still_unfair;
      for (const dd::Diagram& fair : unfair_) {
        if (intersects(letters, fair)) {
          letters &= fair;
        } else {
          still_unfair.push_back(fair);
        }
      }
      unfair_ = std::move(still_unfair);
      letters_.push_back(dd::some_assignment(letters));
    }
    return path.back()->target;
  }

  const LassoGraph& graph_;
  const Arcs& component_;
  std::vector<Requirement> unseen_;  ///< an automaton, and its greatest priority
  std::vector<dd::Diagram> unfair_;
  std::vector<ltl::SignalSet> letters_;
};

std::vector<ltl::SignalSet> prefix_to(const LassoGraph& graph, const Arcs& all, State vertex) {
  if (vertex < graph.initial_count) return {};
  std::vector<State> initial(graph.initial_count);
  std::iota(initial.begin(), initial.end(), 0);
  std::vector<ltl::SignalSet> letters;
  for (const Arc* arc :
       shortest_path(all, initial, [&](const Arc& a) { return a.target == vertex; })) {
    letters.push_back(dd::some_assignment(arc->label));
  }
  return letters;
}

/// How many vertices, the nearest first, are tried as the start of the cycle.
constexpr std::size_t max_starts = 8;

}  // namespace

std::optional<ltl::Lasso> good_lasso(const LassoGraph& graph) {
  Arcs all;
  all.reserve(graph.arcs.size());
  for (const Arc& arc : graph.arcs) all.push_back(&arc);
  std::ranges::stable_sort(all, {}, &Arc::source);
  const Arcs component = good_component(graph, all);

  const auto length = [](const ltl::Lasso& word) { return word.prefix.size() + word.cycle.size(); };
  std::optional<ltl::Lasso> shortest;
  auto arc = component.begin();
  for (std::size_t tried = 0; tried < max_starts && arc != component.end(); ++tried) {
    const State start = (*arc)->source;
    ltl::Lasso word = ltl::shortest_form(
        {prefix_to(graph, all, start), Tour(graph, component).cycle_from(start)});
    if (!shortest || length(word) < length(*shortest)) shortest = std::move(word);
    arc = std::ranges::upper_bound(component, start, {}, &Arc::source);
  }
  return shortest;
}

}  // namespace veil::check
