#include "model/system/safety.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "automata/reduce.hpp"
#include "automata/scc.hpp"
#include "automata/subset_step.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::model {
namespace {

using automata::Automaton;
using automata::RankedState;
using automata::State;

/// No game on the beliefs about a larger monitor would end.
constexpr State max_states = 1 << 16;

/// The runs of an NBW on a prefix. A slot is one more than the accepting edges left to a run.
using Runs = std::vector<RankedState>;

Runs without_simulated(const Runs& runs, const std::optional<automata::Simulation>& simulation) {
  if (!simulation) return runs;
  const auto outdoes = [&](RankedState a, RankedState b) {
    return (*simulation)[b.state][a.state] && a.slot <= b.slot;
  };
  Runs kept;
  for (const RankedState run : runs) {
    if (std::ranges::any_of(kept, [&](RankedState other) { return outdoes(other, run); })) continue;
    std::erase_if(kept, [&](RankedState other) { return outdoes(run, other); });
    kept.push_back(run);
  }
  return kept;
}

Automaton minimal(const Automaton& automaton) {
  Automaton live = prune(automaton);
  for (auto& edges : live.edges) {
    for (automata::Edge& edge : edges) edge.priority = automata::accepting;
  }
  return merge_bisimilar(live);
}

/// The subset construction, in which accepting edges are counted if there is a bound.
template <class Rejects>
Automaton subsets(const Automaton& nbw, std::optional<std::uint32_t> bound, Rejects rejects) {
  const auto simulation = direct_simulation(nbw);
  Runs initial;
  for (const State state : nbw.initial) initial.push_back({state, bound.value_or(0) + 1});
  base::Numbering<Runs> numbers;
  Automaton result{nbw.manager, {numbers(initial)}};
  automata::LetterSplitter splitter;
  for (State source = 0; source < numbers.size(); ++source) {
    runtime::checkpoint();
    if (source == max_states) throw runtime::TooLarge("a monitor has too many states");
    std::vector<automata::Successor> successors;
    for (const auto [state, slot] : numbers[source]) {
      for (const auto& [label, target, priority] : nbw.edges[state]) {
        const bool counts = bound && priority == automata::accepting;
        successors.push_back({{target, counts ? slot - 1 : slot}, label});
      }
    }
    keep_least_slots(successors);
    std::vector<automata::Edge>& edges = result.edges.emplace_back();
    splitter.for_each_class(
        nbw.manager.constant(true), successors, [&](const dd::Diagram& letters, const Runs& runs) {
          if (rejects(runs)) return;
          edges.push_back(
              {letters, numbers(without_simulated(runs, simulation)), automata::accepting});
        });
    merge_edges(edges);
  }
  return minimal(result);
}

}  // namespace

bool is_safety(const Automaton& nbw) {
  return std::ranges::all_of(classify(nbw, components(nbw)), [](automata::Cycles cycles) {
    return cycles == automata::Cycles::none || cycles == automata::Cycles::accepting;
  });
}

Automaton safety_closure(const Automaton& nbw) {
  return subsets(nbw, std::nullopt, [](const Runs& runs) { return runs.empty(); });
}

Automaton k_co_buchi(const Automaton& violations, std::uint32_t bound) {
  return subsets(violations, bound, [&](const Runs& runs) {
    return std::ranges::any_of(runs, [&](RankedState run) {
      return run.slot == 0 || is_accepting_sink(violations, run.state);
    });
  });
}

}  // namespace veil::model
