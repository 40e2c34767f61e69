#include "check/observer/unfold.hpp"

#include <deque>
#include <optional>
#include <utility>

#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "check/observer/estimator.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using automata::Automaton;
using automata::Edge;
using automata::State;

/// A factor is built on all letters while it is this small, since following the machine takes an
/// image for each of its states. One state can have an edge for each letter, hence the first limit.
constexpr std::size_t max_whole_signals = 12;
constexpr State max_whole_states = 256;

std::optional<Automaton> on_all_letters(const Factor& factor) {
  if (factor.signals.size() > max_whole_signals) return std::nullopt;
  Automaton parity{factor.manager};
  base::Numbering<State> reached;
  for (const State state : factor.initial) parity.initial.push_back(reached(state));
  while (parity.size() < reached.size()) {
    runtime::checkpoint();
    if (reached.size() > max_whole_states) return std::nullopt;
    std::vector<Edge> edges = factor.edges(reached[parity.size()], factor.manager.constant(true));
    for (Edge& edge : edges) edge.target = reached(edge.target);
    parity.edges.push_back(std::move(edges));
  }
  return parity;
}

/// Explores the product with the factor's states listed, and the system's in sets.
Automaton along_runs(Estimator& runs, const Factor& factor) {
  Automaton parity{factor.manager};
  base::Numbering<State> numbers;
  std::vector<dd::Diagram> explored;
  std::vector<dd::Diagram> pending;
  std::deque<State> queue;
  const auto reach = [&](State state, const dd::Diagram& states) {
    const State number = numbers(state);
    if (number == parity.size()) {
      parity.add_state();
      explored.push_back(factor.manager.constant(false));
      pending.push_back(explored.back());
    }
    const dd::Diagram fresh = states - explored[number];
    if (pending[number].is_false() && !fresh.is_false()) queue.push_back(number);
    pending[number] |= fresh;
    explored[number] |= fresh;
    return number;
  };

  for (const State state : factor.initial) parity.initial.push_back(reach(state, runs.initial()));
  for (; !queue.empty(); queue.pop_front()) {
    const State source = queue.front();
    const dd::Diagram& moves =
        runs.successors(std::exchange(pending[source], factor.manager.constant(false)));
    const dd::Diagram letters = runs.letters_of(moves);
    for (const auto& [label, target, priority] : factor.edges(numbers[source], letters)) {
      const dd::Diagram states = runs.states_of(moves, label);
      if (states.is_false()) continue;
      const State number = reach(target, states);
      parity.edges[source].push_back({label, number, priority});
    }
    merge_edges(parity.edges[source]);
  }
  return parity;
}

}  // namespace

Automaton unfold(SymbolicModel& model, const TransitionSystem& system, const Factor& factor) {
  const Factor here = transferred(factor, model.space().manager());
  std::optional<Automaton> parity = on_all_letters(here);
  if (!parity) {
    const TransitionSystem reading =
        base::set_union(system, {model.space().add_reader(factor.signals)});
    Estimator runs(model, model.with_machine(reading), {factor.signals, {}});
    parity = along_runs(runs, here);
  }
  return prune(to_buchi(*parity));
}

}  // namespace veil::check
