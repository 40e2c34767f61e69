#include "solvers/dpw/factor.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "support/base/sorted.hpp"

namespace veil::dpw {

using automata::Edge;
using automata::Priority;

std::optional<bool> sink_verdict(const automata::Automaton& dpw, automata::State state) {
  const auto& edges = dpw.edges[state];
  return edges.size() == 1 && edges[0].target == state ? std::optional(edges[0].priority % 2 == 0)
                                                       : std::nullopt;
}

std::vector<std::vector<Priority>> inner_priorities(const automata::Automaton& dpw,
                                                    const automata::Components& sccs) {
  std::vector<std::vector<Priority>> priorities(sccs.count);
  for (automata::State state = 0; state < dpw.size(); ++state) {
    for (const Edge& edge : dpw.edges[state]) {
      if (sccs.of[edge.target] == sccs.of[state]) {
        priorities[sccs.of[state]].push_back(edge.priority);
      }
    }
  }
  for (auto& set : priorities) set = base::sorted_set(std::move(set));
  return priorities;
}

DpwFactor::DpwFactor(automata::Automaton dpw, symbolic::Colour first_colour)
    : dpw_(std::move(dpw)), first_colour_(first_colour) {
  const automata::Components sccs = components(dpw_);
  scc_of_ = sccs.of;
  priorities_ = inner_priorities(dpw_, sccs);
  for (auto& set : priorities_) {
    if (set.empty()) set.push_back(0);
    greatest_ = std::max(greatest_, set.back());
  }
}

DpwFactor::DpwFactor(std::unique_ptr<automata::LazyAutomaton> lazy, bool is_complement,
                     symbolic::Colour first_colour)
    : lazy_(std::move(lazy)),
      shift_(is_complement ? 1 : 0),
      greatest_(lazy_->greatest_priority() + shift_),
      priorities_{std::vector<Priority>(greatest_ + 1 - shift_)},
      first_colour_(first_colour) {
  std::iota(priorities_[0].begin(), priorities_[0].end(), shift_);
}

std::optional<bool> DpwFactor::verdict(automata::State state) const {
  if (!lazy_) return sink_verdict(dpw_, state);
  if (!lazy_->is_accepting_sink(state) && !lazy_->is_rejecting_sink(state)) return std::nullopt;
  return lazy_->is_accepting_sink(state) == (shift_ == 0);
}

dd::Diagram DpwFactor::condition(const dd::Manager& colouring, automata::State state) const {
  const std::vector<Priority>& priorities = priorities_[lazy_ ? 0 : scc_of_[state]];
  std::vector<std::pair<Priority, symbolic::Colour>> colours;
  for (std::size_t i = 1; i < priorities.size(); ++i) {
    colours.emplace_back(priorities[i], first_colour_ + priorities[i]);
  }
  return symbolic::parity_condition(colouring, priorities.front(), colours);
}

const DpwFactor::State& DpwFactor::transitions(automata::State state) {
  if (state >= states_.size()) states_.resize(state + std::size_t{1});
  if (states_[state]) return *states_[state];

  const std::vector<Edge>& edges = lazy_ ? lazy_->edges(state) : dpw_.edges[state];
  const dd::Manager manager = edges.front().label.manager();
  const std::vector<Priority>& priorities = priorities_[lazy_ ? 0 : scc_of_[state]];
  std::map<symbolic::Colour, dd::Diagram> emits;
  dd::Diagram next = manager.terminal(0);
  for (const Edge& edge : edges) {
    const std::optional<bool> sink = verdict(edge.target);
    const dd::Diagram target =
        sink ? manager.constant(*sink) : manager.terminal(first_state + edge.target);
    next = ite(edge.label, target, next);
    if (edge.priority + shift_ > priorities.front()) {
      const symbolic::Colour colour = first_colour_ + edge.priority + shift_;
      emits.try_emplace(colour, manager.constant(false)).first->second |= edge.label;
    }
  }
  symbolic::Colours colours;
  std::vector<dd::Diagram> emissions;
  for (const auto& [colour, letters] : emits) {
    colours.push_back(colour);
    emissions.push_back(letters);
  }
  states_[state] = std::make_unique<State>(
      State{dd::Snapshot(std::vector{next}), std::move(colours), dd::Snapshot(emissions)});
  return *states_[state];
}

}  // namespace veil::dpw
