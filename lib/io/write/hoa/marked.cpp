#include "io/write/hoa/marked.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "automata/operations.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using Acceptance = MarkedAutomaton::Acceptance;
using MarkedEdge = MarkedAutomaton::Edge;
using Sets = std::vector<std::uint32_t>;
using Targets = MarkedAutomaton::Targets;

/// If the letters of an edge decide more acceptance sets than this, it is not split by all their
/// combinations.
constexpr std::size_t max_combined_sets = 6;

/// The states and initial states of an automaton, as yet without edges.
template <class Source>
MarkedAutomaton frame(const Source& source, Acceptance acceptance, std::uint32_t set_count) {
  MarkedAutomaton result{acceptance, set_count};
  result.edges.resize(source.edges.size());
  for (const automata::State state : source.initial) result.initial.push_back({state});
  if (result.initial.empty()) {
    result.initial.push_back({static_cast<automata::State>(result.edges.size())});
    result.edges.emplace_back();
  }
  return result;
}

Sets buchi_marks(const automata::Edge& edge) {
  return edge.priority == automata::accepting ? Sets{0} : Sets{};
}

/// Delays the marks by a step: a state remembers those of the edge that entered it.
MarkedAutomaton with_marks(const MarkedAutomaton& automaton, Marks marks) {
  if (marks == Marks::on_edges) return automaton;
  MarkedAutomaton result{automaton.acceptance, automaton.set_count, Marks::on_states};
  base::Numbering<std::pair<automata::State, Sets>> states;
  for (const Targets& start : automaton.initial) {
    // The marks of the first step do not affect acceptance, so take some that the state is likely
    // to have anyway.
    const auto& edges = automaton.edges[start[0]];
    const auto loop = std::find_if(edges.begin(), edges.end(),
                                   [&](const MarkedEdge& edge) { return edge.targets == start; });
    const Sets first = loop != edges.end() ? loop->marks : edges.empty() ? Sets{} : edges[0].marks;
    result.initial.push_back({states({start[0], first})});
  }
  for (automata::State state = 0; state < states.size(); ++state) {
    const auto& [original, remembered] = states[state];
    auto& edges = result.edges.emplace_back();
    for (const MarkedEdge& edge : automaton.edges[original]) {
      edges.push_back({edge.label, {states({edge.targets[0], edge.marks})}, remembered});
    }
  }
  return result;
}

/// The letters of an edge, grouped by the acceptance sets that they are in.
std::map<Sets, dd::Diagram> split_by_sets(const automata::GeneralizedEdge& edge,
                                          std::uint32_t set_count) {
  Sets certain;
  auto miss = edge.misses.begin();
  std::vector<automata::Miss> partial;
  for (std::uint32_t set = 0; set < set_count; ++set) {
    if (miss == edge.misses.end() || miss->set != set) {
      certain.push_back(set);
    } else if (const automata::Miss& missed = *miss++; missed.letters != edge.label) {
      partial.push_back(missed);
    }
  }
  std::map<Sets, dd::Diagram> parts{{certain, edge.label}};
  for (const auto& [set, missed] : partial) {
    if (partial.size() > max_combined_sets) {
      // A run may as well visit the sets in turn, so one more edge for each set is enough.
      parts[base::set_union(certain, {set})] = edge.label - missed;
      continue;
    }
    for (const auto& [sets, letters] : std::exchange(parts, {})) {
      if (intersects(letters, missed)) parts[sets] = letters & missed;
      if (!implies(letters, missed)) parts[base::set_union(sets, {set})] = letters - missed;
    }
  }
  return parts;
}

/// The letters, grouped by the set of all states that they lead to.
std::map<Targets, dd::Diagram> split_by_targets(const dd::Manager& manager,
                                                const std::vector<automata::Edge>& edges) {
  std::map<Targets, dd::Diagram> parts{{{}, manager.constant(true)}};
  for (const automata::Edge& edge : edges) {
    const auto add = [&](const Targets& targets, const dd::Diagram& letters) {
      if (!letters.is_false()) parts.try_emplace(targets, letters).first->second |= letters;
    };
    for (const auto& [targets, letters] : std::exchange(parts, {})) {
      add(targets, letters - edge.label);
      add(base::set_union(targets, {edge.target}), letters & edge.label);
    }
  }
  return parts;
}

}  // namespace

MarkedAutomaton marked_nbw(const automata::Automaton& nbw, Marks marks) {
  const automata::Automaton source = marks == Marks::on_states ? to_state_based(nbw) : nbw;
  MarkedAutomaton result = frame(source, Acceptance::buchi, 1);
  result.marks = marks;
  for (automata::State state = 0; state < source.size(); ++state) {
    for (const automata::Edge& edge : source.edges[state]) {
      result.edges[state].push_back({edge.label, {edge.target}, buchi_marks(edge)});
    }
  }
  return result;
}

MarkedAutomaton marked_dpw(const automata::Automaton& dpw, Marks marks) {
  MarkedAutomaton result = frame(dpw, Acceptance::parity_max_even, 1);
  for (automata::State state = 0; state < dpw.size(); ++state) {
    for (const automata::Edge& edge : dpw.edges[state]) {
      result.edges[state].push_back({edge.label, {edge.target}, {edge.priority}});
      result.set_count = std::max(result.set_count, edge.priority + 1);
    }
  }
  return with_marks(result, marks);
}

MarkedAutomaton marked_ngbw(const automata::GeneralizedBuchi& ngbw, const ltl::SignalSet& hidden,
                            Marks marks) {
  MarkedAutomaton result = frame(ngbw, Acceptance::generalized_buchi, ngbw.set_count);
  const dd::Diagram quantified = ngbw.manager.variables(hidden);
  for (std::size_t state = 0; state < ngbw.edges.size(); ++state) {
    for (const automata::GeneralizedEdge& edge : ngbw.edges[state]) {
      for (const auto& [sets, letters] : split_by_sets(edge, ngbw.set_count)) {
        result.edges[state].push_back({exists(quantified, letters), {edge.target}, sets});
      }
    }
  }
  return with_marks(result, marks);
}

MarkedAutomaton marked_ucw(const dd::Manager& manager,
                           const std::vector<automata::Automaton>& violations) {
  automata::Automaton all{manager};
  for (const automata::Automaton& nbw : violations) {
    if (!nbw.initial.empty()) all = unite(std::move(all), to_state_based(nbw));
  }
  // HOA has no empty conjunction: where all runs end, the word goes to a state that accepts it.
  const automata::State sink = all.size();
  bool sink_is_used = false;
  const auto or_sink = [&](const Targets& targets) {
    sink_is_used = sink_is_used || targets.empty();
    return targets.empty() ? Targets{sink} : targets;
  };
  MarkedAutomaton result{Acceptance::co_buchi, 1, Marks::on_states, {or_sink(all.initial)}};
  for (const auto& edges : all.edges) {
    const Sets marks = edges.empty() ? Sets{} : buchi_marks(edges.front());
    auto& marked = result.edges.emplace_back();
    for (const auto& [targets, letters] : split_by_targets(manager, edges)) {
      marked.push_back({letters, or_sink(targets), marks});
    }
  }
  if (sink_is_used) result.edges.push_back({{manager.constant(true), {sink}, {}}});
  return result;
}

}  // namespace veil::io
