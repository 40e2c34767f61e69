#include "determinize/fold.hpp"

#include <algorithm>
#include <optional>

#include "automata/scc.hpp"
#include "determinize/priorities.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::determinize {

using automata::Automaton;
using automata::Components;
using automata::Edge;
using automata::Priority;
using automata::State;

namespace {

/// One component as an automaton of its own.
struct Part {
  Automaton inner;
  std::vector<std::vector<Edge>> exits;  ///< by state; their targets are states of the whole
  std::vector<State> states;             ///< of the whole
};

/// Classes are numbered in the order of their first states.
struct Partition {
  std::vector<State> of;
  State count = 0;
};

std::vector<Edge> between_classes(std::vector<Edge> edges, const Partition& classes) {
  for (Edge& edge : edges) edge.target = classes.of[edge.target];
  return edges;
}

template <class Function>
Partition partition_by(State size, Function signature) {
  base::Numbering<std::pair<std::uint32_t, Successors>> signatures;
  Partition classes;
  for (State state = 0; state < size; ++state) {
    runtime::checkpoint();
    classes.of.push_back(signatures(signature(state)));
  }
  classes.count = signatures.size();
  return classes;
}

/// States of a class agree, on each letter, on the next class or on the state where they exit.
Partition congruence(const Part& part, const std::vector<std::uint32_t>& guesses) {
  const State size = part.inner.size();
  Partition classes = partition_by(size, [&](State state) {
    return std::pair(guesses[part.states[state]], successors_by(part.exits[state]));
  });
  for (State count = 1; classes.count != count && classes.count != size;) {
    count = classes.count;
    classes = partition_by(size, [&](State state) {
      return std::pair(classes.of[state],
                       successors_by(between_classes(part.inner.edges[state], classes)));
    });
  }
  return classes;
}

/// By class, the letters of the edges that lie on a cycle whose parity is not `parity`.
std::vector<dd::Diagram> contested(Automaton inner, const Partition& classes, Priority parity) {
  const Components sccs = components(inner);
  normalize_priorities(inner, sccs);
  std::vector<Priority> tops(sccs.count, 0);
  for (State state = 0; state < inner.size(); ++state) {
    Priority& top = tops[sccs.of[state]];
    for (const Edge& edge : inner.edges[state]) top = std::max(top, edge.priority);
  }
  std::vector letters(classes.count, inner.manager.constant(false));
  for (State state = 0; state < inner.size(); ++state) {
    const Priority top = tops[sccs.of[state]];
    for (const Edge& edge : inner.edges[state]) {
      const bool on_cycle = sccs.of[edge.target] == sccs.of[state];
      if (on_cycle && (top % 2 != parity || edge.priority < top)) {
        letters[classes.of[state]] |= edge.label;
      }
    }
  }
  return letters;
}

/// The edges of each class, if the quotient is a parity automaton for the same language. From the
/// top down, a letter of a class gets a priority once all cycles left through it agree with that.
std::optional<std::vector<std::vector<Edge>>> quotient_edges(Automaton inner,
                                                             const Partition& classes) {
  std::vector<std::vector<Edge>> result(classes.count);
  Priority level = 0;
  for (int idle = 0; edge_count(inner) > 0; ++level) {
    const std::vector<dd::Diagram> kept = contested(inner, classes, level % 2);
    ++idle;
    for (State state = 0, next_class = 0; state < inner.size(); ++state) {
      const State own = classes.of[state];
      const bool represents = own == next_class;
      if (represents) ++next_class;
      for (Edge& edge : inner.edges[state]) {
        const dd::Diagram settled = edge.label - kept[own];
        if (settled.is_false()) continue;
        if (represents) result[own].push_back({settled, classes.of[edge.target], level});
        edge.label -= settled;
        idle = 0;
      }
      merge_edges(inner.edges[state]);
    }
    if (idle == 2) return std::nullopt;
  }
  for (std::vector<Edge>& edges : result) {
    for (Edge& edge : edges) edge.priority = level + level % 2 - edge.priority;
  }
  return result;
}

bool has_both_parities(const Automaton& automaton) {
  unsigned seen = 0;
  for (const std::vector<Edge>& edges : automaton.edges) {
    for (const Edge& edge : edges) seen |= 1U << (edge.priority % 2);
  }
  return seen == 3;
}

Part extract(const Automaton& dpw, std::vector<State> states) {
  Part part{Automaton{dpw.manager}, std::vector<std::vector<Edge>>(states.size())};
  for (const State state : states) {
    const State own = part.inner.add_state();
    for (const Edge& edge : dpw.edges[state]) {
      const auto found = std::ranges::lower_bound(states, edge.target);
      if (found == states.end() || *found != edge.target) {
        part.exits[own].push_back(edge);
      } else {
        part.inner.edges[own].push_back(
            {edge.label, static_cast<State>(found - states.begin()), edge.priority});
      }
    }
  }
  part.states = std::move(states);
  return part;
}

/// Gives the first state of each class the class's edges, and makes it the image of the others.
void fold(const Part& part, const std::vector<std::uint32_t>& guesses, Automaton& dpw,
          std::vector<State>& image) {
  if (!has_both_parities(part.inner)) return;
  const Partition classes = congruence(part, guesses);
  if (classes.count == part.inner.size()) return;
  auto edges = quotient_edges(part.inner, classes);
  if (!edges) return;

  std::vector<State> firsts;
  for (State state = 0; state < part.inner.size(); ++state) {
    if (classes.of[state] == firsts.size()) firsts.push_back(state);
    image[part.states[state]] = part.states[firsts[classes.of[state]]];
  }
  for (State own = 0; own < classes.count; ++own) {
    std::vector<Edge>& folded = dpw.edges[part.states[firsts[own]]] = part.exits[firsts[own]];
    for (Edge& edge : (*edges)[own]) {
      folded.push_back({std::move(edge.label), part.states[firsts[edge.target]], edge.priority});
    }
  }
}

}  // namespace

Successors successors_by(std::vector<Edge> edges) {
  for (Edge& edge : edges) edge.priority = 0;
  merge_edges(edges);
  Successors successors;
  successors.reserve(edges.size());
  for (Edge& edge : edges) successors.emplace_back(edge.target, std::move(edge.label));
  return successors;
}

void fold_components(Automaton& dpw, const std::vector<std::uint32_t>& guesses) {
  const Components sccs = components(dpw);
  std::vector<std::vector<State>> members(sccs.count);
  std::vector<State> image;
  for (State state = 0; state < dpw.size(); ++state) {
    members[sccs.of[state]].push_back(state);
    image.push_back(state);
  }
  // From the last component to the first, so that exits lead to merged states.
  for (const std::vector<State>& states : members) {
    for (const State state : states) {
      for (Edge& edge : dpw.edges[state]) edge.target = image[edge.target];
    }
    if (states.size() > 1) fold(extract(dpw, states), guesses, dpw, image);
  }
  dpw.initial = {image[dpw.initial.front()]};
}

}  // namespace veil::determinize
