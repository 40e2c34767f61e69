#include "solvers/bounded/refinement.hpp"

#include <algorithm>
#include <cstdint>

#include "automata/emptiness.hpp"
#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "automata/scc.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/stopped.hpp"
#include "support/sat/encode.hpp"

namespace veil::bounded {
namespace {

using automata::Automaton;
using automata::Edge;

/// An alibi may take any values of the hidden inputs and the coins, and each of those letters needs
/// a column. This limit allows ten such signals.
constexpr std::size_t max_letters = 1024;

/// The words that follow the inputs of `word` until they differ from it in the `compared` outputs.
Automaton departures(const dd::Manager& manager, const ltl::Lasso& word, const MachinePorts& ports,
                     const ltl::SignalSet& compared) {
  Automaton nbw = automata::word_automaton(manager, word, base::set_union(ports.inputs, compared));
  const dd::Diagram outputs = manager.variables(compared);
  const State departed = nbw.add_state();
  for (State state = 0; state < departed; ++state) {
    Edge& along = nbw.edges[state].front();
    along.priority = automata::neutral;
    const dd::Diagram away = dd::exists(outputs, along.label) - along.label;
    if (!away.is_false()) nbw.edges[state].push_back({away, departed, automata::neutral});
  }
  nbw.edges[departed].push_back({manager.constant(true), departed, automata::accepting});
  return nbw;
}

/// The words that look like `word` in the `visible` signals, where those are not masked.
Automaton view_of(const dd::Manager& manager, const ltl::Lasso& word, const ltl::SignalSet& visible,
                  const std::vector<problem::Mask>& masks) {
  Automaton view = automata::word_automaton(manager, word, visible);
  for (std::vector<Edge>& edges : view.edges) {
    dd::Diagram& label = edges.front().label;
    for (const problem::Mask& mask : masks) {
      label |= manager.literal(mask.signal) & exists(manager.variables(mask.covers), label);
    }
  }
  return view;
}

/// The words whose steps up to `last` begin the one path of an automaton.
Automaton up_to_step(const Automaton& path, std::size_t last) {
  Automaton prefix{path.manager, {0}};
  for (State state = path.initial.front(); prefix.size() <= last;) {
    const Edge& edge = path.edges[state].front();
    prefix.edges.push_back({{edge.label, prefix.size() + 1, automata::neutral}});
    state = edge.target;
  }
  prefix.edges.push_back({{path.manager.constant(true), prefix.size(), automata::accepting}});
  return prefix;
}

/// The states of a pruned NBW after which no label reads an output. Every machine has a computation
/// that they accept, since it answers all inputs.
std::vector<bool> independent_of_outputs(const Automaton& nbw, const ltl::SignalSet& outputs) {
  std::vector<State> all;
  std::vector<State> reading;
  for (State state = 0; state < nbw.size(); ++state) {
    all.push_back(state);
    const auto reads_output = [&](const Edge& edge) {
      return !base::set_intersection(dd::support(edge.label), outputs).empty();
    };
    if (std::ranges::any_of(nbw.edges[state], reads_output)) reading.push_back(state);
  }
  std::vector<bool> independent = automata::between(automata::graph_of(nbw.edges), all, reading);
  independent.flip();
  return independent;
}

/// The columns of all input letters that can take an edge.
std::vector<MoveTable::Column> columns_of(MoveTable& table, const Edge& edge) {
  dd::Diagram inputs = dd::exists(table.manager().variables(table.ports().outputs), edge.label);
  std::vector<MoveTable::Column> columns;
  while (!inputs.is_false()) {
    if (columns.size() == max_letters) {
      throw runtime::TooLarge("too many hidden inputs for an observer who knows the transducer");
    }
    columns.push_back(table.column(dd::some_assignment(inputs)));
    inputs -= table.letter(columns.back());
  }
  return columns;
}

/// The claim that some run accepts from a pair of a machine state and an NBW state. It has a
/// distance to the next accepting edge, or out of the NBW's component, so that a cycle of claims
/// cannot support itself.
struct Claim {
  sat::Literal holds;
  sat::Number distance;
};

}  // namespace

Automaton refinement_from(const problem::Problem& problem, const problem::Secret& secret,
                          const problem::Observer& observer, const problem::Leak& leak,
                          const MachinePorts& ports, automata::Compiler& compiler,
                          const dd::Manager& manager) {
  const ltl::SignalSet read = base::set_intersection(ports.inputs, problem.inputs());
  const ltl::SignalSet visible =
      base::set_difference(base::set_union(read, ports.outputs), observer.hidden);
  Automaton view = view_of(manager, leak.computation, visible, problem.masks);
  ltl::Formula alibi =
      implies(secret.trigger, leak.revealed == true ? !secret.formula : secret.formula);
  if (secret.hindsight) {
    view = up_to_step(view, leak.known_at.value());
    alibi = next(!secret.formula, static_cast<std::uint32_t>(leak.step.value()));
  }
  const Automaton alibis = intersect(view, compiler.buchi(manager, problem.assumptions & alibi));
  const ltl::SignalSet compared = base::set_intersection(
      ports.outputs, base::set_union(visible, signals_of(problem.assumptions)));
  return prune(unite(departures(manager, leak.computation, ports, compared), reduce(alibis)));
}

void require_some_computation(sat::Solver& sat, MoveTable& table, const Automaton& nbw) {
  const automata::Components sccs = automata::components(nbw);
  std::vector<std::uint64_t> scc_sizes(sccs.count);
  for (const std::uint32_t scc : sccs.of) ++scc_sizes[scc];
  std::vector<std::vector<Claim>> claims(nbw.size());  // by NBW state, then machine state
  for (State state = 0; state < nbw.size(); ++state) {
    const std::uint64_t farthest = table.size() * scc_sizes[sccs.of[state]] - 1;
    for (State source = 0; source < table.size(); ++source) {
      claims[state].push_back({sat.fresh(), sat::fresh_number(sat, farthest)});
    }
  }

  // By the machine's target: implies that the claim after the edge supports the one before it.
  const auto supports = [&](const Claim& before, State from, const Edge& edge) {
    const bool must_approach =
        edge.priority != automata::accepting && sccs.of[from] == sccs.of[edge.target];
    sat::Literals literals;
    for (const Claim& after : claims[edge.target]) {
      literals.push_back(must_approach ? sat.fresh() : after.holds);
      if (!must_approach) continue;
      sat.add({-literals.back(), after.holds});
      sat.add({-literals.back(),
               sat::compare(sat, before.distance, sat::Order::greater, after.distance)});
    }
    return literals;
  };

  const std::vector<bool> is_settled = independent_of_outputs(nbw, table.ports().outputs);
  for (State from = 0; from < nbw.size(); ++from) {
    if (is_settled[from]) continue;
    std::vector<sat::Literals> moves(table.size());
    for (const Edge& edge : nbw.edges[from]) {
      const std::vector<MoveTable::Column> columns = columns_of(table, edge);
      for (State source = 0; source < table.size(); ++source) {
        const sat::Literals supported = supports(claims[from][source], from, edge);
        for (const MoveTable::Column column : columns) {
          const sat::Literal move = moves[source].emplace_back(sat.fresh());
          const dd::Diagram condition = dd::restrict_to(edge.label, table.letter(column));
          sat.add({-move, table.satisfies(source, column, condition)});
          for (State target = 0; target < table.size(); ++target) {
            sat.add({-move, -table.goes_to(source, column, target), supported[target]});
          }
        }
      }
    }
    for (State source = 0; source < table.size(); ++source) {
      moves[source].push_back(-claims[from][source].holds);
      sat.add(moves[source]);
    }
  }

  sat::Literals some_start;
  for (const State state : nbw.initial) some_start.push_back(claims[state][0].holds);
  sat.add(some_start);
}

}  // namespace veil::bounded
