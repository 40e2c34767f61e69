#include "automata/operations.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "automata/reduce.hpp"
#include "automata/scc.hpp"
#include "automata/translate/generalized.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {

Automaton universal(const dd::Manager& manager) {
  return {manager, {0}, {{{manager.constant(true), 0, accepting}}}};
}

Automaton intersect(const Automaton& a, const Automaton& b) {
  GeneralizedBuchi product{a.manager, 2};
  base::Numbering<std::pair<State, State>> states;
  for (const State p : a.initial) {
    for (const State q : b.initial) product.initial.push_back(states({p, q}));
  }
  for (State state = 0; state < states.size(); ++state) {
    runtime::report_growth(state);
    const auto [p, q] = states[state];
    auto& edges = product.edges.emplace_back();
    for (const Edge& x : a.edges[p]) {
      runtime::checkpoint();
      for (const Edge& y : b.edges[q]) {
        const dd::Diagram label = x.label & y.label;
        if (label.is_false()) continue;
        edges.push_back({label, states({x.target, y.target}), {}});
        if (x.priority != accepting) edges.back().misses.push_back({0, label});
        if (y.priority != accepting) edges.back().misses.push_back({1, label});
      }
    }
  }
  return degeneralize(product);
}

Automaton unite(Automaton a, const Automaton& b) {
  const State offset = a.size();
  for (const State state : b.initial) a.initial.push_back(state + offset);
  for (const auto& edges : b.edges) {
    for (Edge& edge : a.edges.emplace_back(edges)) edge.target += offset;
  }
  return a;
}

Automaton project(Automaton automaton, const ltl::SignalSet& hidden) {
  const dd::Diagram variables = automaton.manager.variables(hidden);
  for (auto& edges : automaton.edges) {
    runtime::checkpoint();
    for (Edge& edge : edges) edge.label = exists(variables, edge.label);
  }
  return automaton;
}

Automaton dualize(const Automaton& deterministic) {
  Automaton dual = complete(deterministic);
  for (auto& edges : dual.edges) {
    for (Edge& edge : edges) ++edge.priority;
  }
  return dual;
}

Automaton to_buchi(const Automaton& parity) {
  // Even priorities above all odd ones of their component accept without a guess.
  const Components sccs = components(parity);
  std::vector<Priority> safe_from(sccs.count, 0);
  for (State state = 0; state < parity.size(); ++state) {
    Priority& bound = safe_from[sccs.of[state]];
    for (const Edge& edge : parity.edges[state]) {
      if (sccs.of[edge.target] == sccs.of[state] && edge.priority % 2 == 1) {
        bound = std::max(bound, edge.priority + 1);
      }
    }
  }

  constexpr Priority unsettled = ~Priority{0};
  Automaton nbw{parity.manager};
  base::Numbering<std::pair<State, Priority>> states;
  for (const State state : parity.initial) nbw.initial.push_back(states({state, unsettled}));
  for (State number = 0; number < states.size(); ++number) {
    runtime::checkpoint();
    const auto [state, greatest] = states[number];
    auto& edges = nbw.edges.emplace_back();
    for (const auto& [label, target, priority] : parity.edges[state]) {
      const bool is_inner = sccs.of[target] == sccs.of[state];
      if (greatest == unsettled) {
        const bool is_safe = priority >= safe_from[sccs.of[state]];
        edges.push_back(
            {label, states({target, unsettled}), is_inner && is_safe ? accepting : neutral});
        if (is_inner && !is_safe && priority % 2 == 0) {
          edges.push_back({label, states({target, priority}), neutral});
        }
      } else if (is_inner && priority <= greatest) {
        edges.push_back(
            {label, states({target, greatest}), priority == greatest ? accepting : neutral});
      }
    }
    merge_edges(edges);
  }
  return nbw;
}

Automaton with_one_initial_state(Automaton automaton) {
  if (automaton.initial.size() == 1) return automaton;
  std::vector<Edge> edges;
  for (const State state : automaton.initial) {
    edges.insert(edges.end(), automaton.edges[state].begin(), automaton.edges[state].end());
  }
  merge_edges(edges);
  automaton.initial = {automaton.size()};
  automaton.edges.push_back(std::move(edges));
  return automaton;
}

Automaton to_state_based(const Automaton& nbw) {
  const Automaton source = with_one_initial_state(prune(nbw));
  const Components sccs = components(source);
  // A state whose inner edges agree carries their priority. The others pass theirs on to a copy of
  // the target, and a state that is only ever reached so needs no other copy.
  std::vector<bool> has_neutral(source.size());
  std::vector<bool> has_accepting(source.size());
  const auto for_inner_edges = [&](const auto& visit) {
    for (State state = 0; state < source.size(); ++state) {
      for (const Edge& edge : source.edges[state]) {
        if (sccs.of[edge.target] == sccs.of[state]) visit(state, edge);
      }
    }
  };
  for_inner_edges([&](State state, const Edge& edge) {
    (edge.priority == accepting ? has_accepting : has_neutral)[state] = true;
  });
  const auto carries = [&](State state) { return has_accepting[state] && !has_neutral[state]; };
  const auto marks = [&](State state, const Edge& edge) {
    return carries(edge.target) || (edge.priority == accepting && !carries(state));
  };
  std::vector<bool> needs_unmarked(source.size());
  std::vector<bool> needs_marked(source.size());
  for_inner_edges([&](State state, const Edge& edge) {
    (marks(state, edge) ? needs_marked : needs_unmarked)[edge.target] = true;
  });

  base::Numbering<std::pair<State, bool>> states;
  const auto enter = [&](State state) {
    return states({state, needs_marked[state] && !needs_unmarked[state]});
  };
  Automaton result{source.manager, {enter(source.initial.front())}};
  for (State number = 0; number < states.size(); ++number) {
    const auto [state, is_marked] = states[number];
    auto& edges = result.edges.emplace_back();
    for (const Edge& edge : source.edges[state]) {
      const State target = sccs.of[edge.target] == sccs.of[state]
                               ? states({edge.target, marks(state, edge)})
                               : enter(edge.target);
      edges.push_back({edge.label, target, is_marked ? accepting : neutral});
    }
  }
  return merge_bisimilar(result);
}

}  // namespace veil::automata
