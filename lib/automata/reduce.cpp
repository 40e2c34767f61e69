#include "automata/reduce.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "automata/partition.hpp"
#include "automata/restrict.hpp"
#include "automata/scc.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {
namespace {

std::vector<Edge> redirected(std::vector<Edge> edges, const std::vector<State>& image) {
  for (Edge& edge : edges) edge.target = image[edge.target];
  merge_edges(edges);
  return edges;
}

/// Classes are numbered in the order of their first states, whose edges they get.
Automaton quotient(const Automaton& automaton, const std::vector<State>& classes) {
  Automaton result{automaton.manager};
  for (State state = 0; state < automaton.size(); ++state) {
    if (classes[state] == result.size()) {
      result.edges.push_back(redirected(automaton.edges[state], classes));
    }
  }
  for (const State state : automaton.initial) result.initial.push_back(classes[state]);
  result.initial = base::sorted_set(std::move(result.initial));
  return result;
}

/// The quotient by mutual simulation, in which a letter no longer takes an edge that another
/// outdoes.
Automaton apply(const Simulation& simulation, const Automaton& nbw) {
  std::vector<State> classes(nbw.size());
  std::vector<State> firsts;
  for (State state = 0; state < nbw.size(); ++state) {
    const auto equal = std::find_if(firsts.begin(), firsts.end(), [&](State other) {
      return simulation[state][other] && simulation[other][state];
    });
    classes[state] = static_cast<State>(equal - firsts.begin());
    if (equal == firsts.end()) firsts.push_back(state);
  }
  const auto is_below = [&](State a, State b) { return simulation[firsts[a]][firsts[b]]; };

  Automaton result = quotient(nbw, classes);
  for (auto& edges : result.edges) {
    runtime::checkpoint();
    for (Edge& edge : edges) {
      for (const Edge& other : edges) {
        if (&other != &edge && other.priority >= edge.priority &&
            is_below(edge.target, other.target)) {
          edge.label -= other.label;
        }
      }
    }
    merge_edges(edges);
  }
  const std::vector<State> initial = result.initial;
  std::erase_if(result.initial, [&](State state) {
    return std::any_of(initial.begin(), initial.end(),
                       [&](State other) { return other != state && is_below(state, other); });
  });
  return result;
}

/// No run takes an edge between components twice, so its priority is free. Making it accepting
/// reveals other simulations than leaving it neutral.
Automaton with_accepting_bridges(Automaton nbw) {
  const Components sccs = components(nbw);
  for (State state = 0; state < nbw.size(); ++state) {
    for (Edge& edge : nbw.edges[state]) {
      if (sccs.of[edge.target] != sccs.of[state]) edge.priority = accepting;
    }
  }
  return nbw;
}

Automaton simulated(const Automaton& nbw) {
  // Beyond this, the simulation costs more than the smaller automaton saves a game.
  constexpr std::size_t max_work = 200'000;
  const auto simulation =
      nbw.size() * edge_count(nbw) > max_work ? std::nullopt : direct_simulation(nbw);
  return prune(simulation ? apply(*simulation, nbw) : nbw);
}

}  // namespace

Automaton prune(Automaton nbw) {
  const Graph graph = graph_of(nbw.edges);
  const Components sccs = components(graph);
  const std::vector<Cycles> kinds = classify(nbw, sccs);
  std::vector<State> goals;
  for (State state = 0; state < nbw.size(); ++state) {
    runtime::checkpoint();
    const Cycles kind = kinds[sccs.of[state]];
    if (kind == Cycles::accepting || kind == Cycles::mixed) goals.push_back(state);
    for (Edge& edge : nbw.edges[state]) {
      if (sccs.of[edge.target] != sccs.of[state]) {
        edge.priority = neutral;
      } else if (kind == Cycles::accepting) {
        edge.priority = accepting;
      }
    }
    merge_edges(nbw.edges[state]);
  }
  const std::vector<bool> useful = between(graph, nbw.initial, goals);
  return restrict_states(std::move(nbw), useful);
}

bool is_accepting_sink(const Automaton& nbw, State state) {
  return std::ranges::any_of(nbw.edges[state], [&](const Edge& edge) {
    return edge.target == state && edge.priority == accepting && edge.label.is_true();
  });
}

Automaton merge_bisimilar(const Automaton& automaton) {
  const auto signature_of = [&](State state, const Classes& classes) {
    std::vector<std::tuple<State, Priority, dd::Diagram>> signature;
    for (Edge& edge : redirected(automaton.edges[state], classes)) {
      signature.emplace_back(edge.target, edge.priority, std::move(edge.label));
    }
    return signature;
  };
  return quotient(automaton, coarsest_partition(graph_of(automaton.edges), signature_of));
}

Automaton reduce(const Automaton& nbw) {
  Automaton result = merge_bisimilar(prune(nbw));
  if (result.size() < 2) return prune(std::move(result));
  result = simulated(result);
  // A second pass seldom saves more than a few states, which matter only in a small automaton.
  constexpr State worth_a_second_pass = 100;
  return result.size() <= worth_a_second_pass ? simulated(with_accepting_bridges(std::move(result)))
                                              : result;
}

}  // namespace veil::automata
