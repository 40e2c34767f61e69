#include "solvers/safraless/latches/breakpoints.hpp"

#include <algorithm>
#include <map>

#include "automata/reduce.hpp"
#include "automata/scc.hpp"
#include "solvers/safraless/latches/run_latches.hpp"

namespace veil::safraless {
namespace {

/// For the states of one component, a condition on the latches or on a transition.
using Runs = std::map<State, dd::Diagram>;

/// Where the runs go that stay in their component.
Runs staying(const automata::Automaton& violations, const Runs& runs) {
  Runs next;
  for (const auto& [state, unused] : runs) next[state] = violations.manager.constant(false);
  for (const auto& [state, is_there] : runs) {
    for (const automata::Edge& edge : violations.edges[state]) {
      if (runs.contains(edge.target)) next[edge.target] |= is_there & edge.label;
    }
  }
  return next;
}

dd::Diagram none_of(const Runs& runs) {
  dd::Diagram none = runs.begin()->second.manager().constant(true);
  for (const auto& [state, is_there] : runs) none -= is_there;
  return none;
}

/// The transitions on which the last of the watched runs leaves a component. All that are in it
/// are watched from then on. Runs in a single state leave together, so they need no latch.
dd::Diagram breakpoint(const automata::Automaton& violations, const std::vector<State>& component,
                       RunLatches& runs, model::System& system) {
  if (const State only = component.front(); component.size() == 1)
    return none_of(staying(violations, {{only, runs.is_in(only)}}));
  Runs latches;
  for (const State state : component)
    latches[state] = system.manager().literal(runs.variable_beside(state));
  const dd::Diagram restarts = none_of(latches);
  Runs watched = latches;
  for (const State state : component) watched[state] |= restarts & runs.is_in(state);
  const Runs next = staying(violations, watched);
  for (const State state : component)
    system.latches.push_back({latches[state].variable(), next.at(state)});
  return none_of(next);
}

}  // namespace

std::optional<Breakpoints> add_breakpoints(const automata::Automaton& violations,
                                           model::System& system) {
  const automata::Components sccs = components(violations);
  const std::vector<automata::Cycles> kinds = classify(violations, sccs);
  if (std::ranges::count(kinds, automata::Cycles::mixed) > 0) return std::nullopt;
  std::map<std::uint32_t, std::vector<State>> rejecting;
  for (State state = 0; state < violations.size(); ++state) {
    if (kinds[sccs.of[state]] == automata::Cycles::accepting &&
        !is_accepting_sink(violations, state))
      rejecting[sccs.of[state]].push_back(state);
  }
  RunLatches runs(violations, system);
  Breakpoints breakpoints{runs.add_to(system.latches, std::nullopt)};
  for (const auto& [scc, component] : rejecting)
    breakpoints.recurring.push_back(breakpoint(violations, component, runs, system));
  return breakpoints;
}

}  // namespace veil::safraless
