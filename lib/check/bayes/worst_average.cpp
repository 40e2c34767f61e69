#include "check/bayes/worst_average.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "automata/operations.hpp"
#include "automata/prefix_monitor.hpp"
#include "automata/scc.hpp"
#include "check/bayes/measure.hpp"
#include "determinize/determinize.hpp"
#include "problem/cost_diagram.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/transfer.hpp"
#include "support/limits/stopped.hpp"
#include "support/numbers/cycles.hpp"

namespace veil::check {
namespace {

using automata::State;
using problem::Problem;

/// The runs of a machine with what each step costs. They start in state 0.
struct PricedRuns {
  struct Edge {
    std::uint32_t letter;
    Rational cost;
    State target;
  };
  std::vector<std::vector<Edge>> edges;
  base::Numbering<ltl::SignalSet> letters;
};

/// A circuit is followed letter by letter, and only as far as the assumptions let it go.
PricedRuns runs_of_circuit(const Problem& problem, const machine::Controller& controller) {
  Chain chain = chain_of(problem, controller, max_chain_edges);
  PricedRuns runs{.letters = std::move(chain.letters)};
  for (const std::vector<Chain::Edge>& from_state : chain.edges) {
    auto& edges = runs.edges.emplace_back();
    for (const Chain::Edge& edge : from_state) {
      edges.push_back({edge.letter, chain.facts[edge.facts].second, edge.target});
    }
  }
  return runs;
}

/// The automaton of a listed machine's computations, without its coins and certificates.
automata::Automaton declared_computations(const Problem& problem,
                                          const machine::Controller& controller,
                                          const dd::Manager& manager) {
  ltl::SignalSet copies = base::set_union(controller.inputs(), controller.outputs());
  std::erase_if(copies, [&](ltl::Signal signal) { return signal < problem.signals.size(); });
  const automata::Automaton whole = controller.computations(dd::Manager(manager.order()));
  return automata::StoredAutomaton(project(whole, copies)).load(manager);
}

/// The greatest rank of a cost among some letters, and a letter that has it.
std::pair<dd::Value, ltl::SignalSet> dearest_of(const dd::Diagram& letters,
                                                const dd::Diagram& rank) {
  const dd::Diagram among = ite(letters, rank, letters.manager().terminal(0));
  dd::Value greatest = 0;
  map_terminals(among, [&](dd::Value value) { return greatest = std::max(greatest, value); });
  const auto is_greatest = [&](dd::Value value) { return value == greatest ? 1U : 0U; };
  return {greatest, dd::some_assignment(letters & map_terminals(among, is_greatest))};
}

/// Of the letters that lead to one state only the dearest matters, so letters are not listed.
PricedRuns runs_of_listed(const Problem& problem, const machine::Controller& controller) {
  const problem::RunningCost& cost = problem.running_cost.value();
  automata::Compiler compiler(problem.automata, determinize::complement_by_determinizing);
  automata::PrefixMonitor monitor(compiler, problem.signals.size(), cost.conditions(),
                                  {{problem.assumed()}});
  const problem::CostDiagram step_cost(monitor.manager(), cost.summands, monitor.watched());
  const automata::Automaton machine = declared_computations(problem, controller, monitor.manager());

  PricedRuns runs;
  std::size_t edges_left = max_chain_edges;
  base::Numbering<std::pair<State, State>> states;
  states({machine.initial.front(), automata::PrefixMonitor::initial});
  for (State state = 0; state < states.size(); ++state) {
    const auto [source, past] = states[state];
    const dd::Diagram viable = monitor.viable(past, 0);
    const dd::Diagram rank = monitor.in_state(past, step_cost.rank);
    auto& edges = runs.edges.emplace_back();
    for (const automata::Edge& edge : machine.edges[source]) {
      for (dd::Diagram left = edge.label & viable; !left.is_false();) {
        runtime::checkpoint();
        if (edges_left-- == 0) throw runtime::TooLarge("the machine has too many different steps");
        const dd::Diagram alike = left & monitor.alike(past, dd::some_assignment(left));
        const auto [dearest, letter] = dearest_of(alike, rank);
        edges.push_back({runs.letters(letter), step_cost.costs[dearest],
                         states({edge.target, monitor.next(past, letter)})});
        left -= alike;
      }
    }
  }
  return runs;
}

/// A machine that makes the assumptions fail has edges that begin no infinite run.
void remove_dead_ends(PricedRuns& runs) {
  const auto is_dead = [&](const PricedRuns::Edge& edge) {
    return runs.edges[edge.target].empty();
  };
  for (bool changed = true; std::exchange(changed, false);) {
    runtime::checkpoint();
    for (std::size_t state = runs.edges.size(); state-- > 0;) {
      auto& edges = runs.edges[state];
      changed = (std::erase_if(edges, is_dead) > 0 && edges.empty()) || changed;
    }
  }
}

std::optional<problem::Average> dearest_run(const Problem& problem,
                                            const machine::Controller& controller) {
  PricedRuns runs = controller.is_listed() ? runs_of_listed(problem, controller)
                                           : runs_of_circuit(problem, controller);
  remove_dead_ends(runs);
  const auto& [edges, letters] = runs;
  if (edges[0].empty()) return std::nullopt;
  std::vector<numbers::Sparse<Rational>> graph(edges.size());
  for (State state = 0; state < edges.size(); ++state) {
    for (const auto& edge : edges[state]) graph[state].emplace_back(edge.target, edge.cost);
    // The graph needs an edge from each state. No edge leads to this state any more, so its loop
    // changes no average.
    if (edges[state].empty()) graph[state].emplace_back(state, 0);
  }
  const numbers::Cycle cycle = numbers::heaviest_cycle(graph);

  ltl::Lasso run;
  const auto path = automata::shortest_path(automata::graph_of(edges), {0}, [&](State state) {
    return state == cycle.edges.front().first;
  });
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const auto edge = std::ranges::find(edges[path[i]], path[i + 1], &PricedRuns::Edge::target);
    run.prefix.push_back(letters[edge->letter]);
  }
  for (const auto& [state, position] : cycle.edges) {
    run.cycle.push_back(letters[edges[state][position].letter]);
  }
  return problem::Average{cycle.mean.to_double(), cycle.mean, {}, ltl::shortest_form(run)};
}

}  // namespace

std::optional<problem::Average> worst_average(const Problem& problem,
                                              const machine::Controller& controller) {
  std::optional<problem::Average> assumed = dearest_run(problem, controller);
  if (!problem.running_cost.value().is_of_masks || problem.assumed().is_true()) return assumed;
  Problem unassuming = problem;
  unassuming.assumptions_in_range = problem.pool->constant(true);
  std::optional<problem::Average> any = dearest_run(unassuming, controller);
  // A run that breaks the assumptions is shown only if it is dearer than all that keep them.
  return assumed && assumed->exact == any.value().exact ? assumed : any;
}

}  // namespace veil::check
