#include "determinize/reduce.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <utility>

#include "automata/reduce.hpp"
#include "automata/scc.hpp"
#include "determinize/fold.hpp"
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

constexpr State no_state = std::numeric_limits<State>::max();

Automaton sink(const dd::Manager& manager, Priority priority) {
  return {manager, {0}, {{{manager.constant(true), 0, priority}}}};
}

/// Keeps the reachable states, in the order of a breadth-first search, and returns their old
/// numbers.
std::vector<State> keep_reachable(Automaton& dpw) {
  std::vector<std::vector<Edge>> kept;
  std::vector<State> found{dpw.initial.front()};
  std::vector<State> number(dpw.size(), no_state);
  number[found.front()] = 0;
  for (std::size_t next = 0; next < found.size(); ++next) {
    runtime::checkpoint();
    std::vector<Edge>& edges = kept.emplace_back(std::move(dpw.edges[found[next]]));
    for (Edge& edge : edges) {
      if (number[edge.target] == no_state) {
        number[edge.target] = static_cast<State>(found.size());
        found.push_back(edge.target);
      }
      edge.target = number[edge.target];
    }
    merge_edges(edges);
  }
  dpw.initial = {0};
  dpw.edges = std::move(kept);
  return found;
}

/// Each state comes after those of the other components that it reaches.
std::vector<State> last_to_first(const Components& sccs) {
  std::vector<State> order(sccs.of.size());
  std::iota(order.begin(), order.end(), State{0});
  std::ranges::stable_sort(order, {}, [&](State state) { return sccs.of[state]; });
  return order;
}

/// What lies ahead of a component whose priorities are normal.
struct Outlook {
  std::array<bool, 2> has_cycle{};      ///< by parity
  std::array<bool, 2> reaches_cycle{};  ///< by parity
  /// Löding's colour, counted from the sinks. In a weak automaton the language determines it.
  std::uint32_t colour = 0;
};

std::vector<Outlook> outlooks(const Automaton& dpw, const Components& sccs) {
  std::vector<Outlook> result(sccs.count);
  const std::vector<State> order = last_to_first(sccs);
  for (std::size_t i = 0; i < order.size(); ++i) {
    const std::uint32_t scc = sccs.of[order[i]];
    Outlook& own = result[scc];
    for (const Edge& edge : dpw.edges[order[i]]) {
      const Outlook& next = result[sccs.of[edge.target]];
      if (&next == &own) {
        own.has_cycle[edge.priority % 2] = own.reaches_cycle[edge.priority % 2] = true;
      }
      for (const int parity : {0, 1}) own.reaches_cycle[parity] |= next.reaches_cycle[parity];
      own.colour = std::max(own.colour, next.colour);
    }
    const bool finished = i + 1 == order.size() || sccs.of[order[i + 1]] != scc;
    const bool weak = own.has_cycle[0] != own.has_cycle[1];
    if (finished && weak && !own.has_cycle[own.colour % 2]) ++own.colour;
  }
  return result;
}

/// Makes the priorities canonical, and leads to the two sinks wherever the future is decided.
Automaton normalize(Automaton dpw) {
  const Components sccs = components(dpw);
  normalize_priorities(dpw, sccs);
  const std::vector<Outlook> ahead = outlooks(dpw, sccs);
  const State first_sink = dpw.size();
  const auto redirect = [&](State state) {
    const auto [accepts, rejects] = ahead[sccs.of[state]].reaches_cycle;
    return accepts && rejects ? state : first_sink + (accepts ? 0 : 1);
  };

  for (State state = 0; state < dpw.size(); ++state) {
    for (Edge& edge : dpw.edges[state]) {
      const std::uint32_t next = sccs.of[edge.target];
      if (next != sccs.of[state]) edge.priority = ahead[next].colour % 2;
      edge.target = redirect(edge.target);
    }
  }
  dpw.initial = {redirect(dpw.initial.front())};
  for (const Priority parity : {0U, 1U}) {
    dpw.edges.push_back({{dpw.manager.constant(true), first_sink + parity, parity}});
  }
  keep_reachable(dpw);
  return dpw;
}

/// States whose letters lead to the same states accept the same words, whatever their priorities.
std::vector<std::uint32_t> same_successors(const Automaton& dpw) {
  base::Numbering<Successors> known;
  std::vector<std::uint32_t> languages;
  languages.reserve(dpw.size());
  for (const std::vector<Edge>& edges : dpw.edges) {
    runtime::checkpoint();
    languages.push_back(known(successors_by(edges)));
  }
  return languages;
}

/// Redirects the edges so that each language is accepted in just one component: the last that has a
/// state for it.
void skip_to_equivalents(Automaton& dpw, const std::vector<std::uint32_t>& languages) {
  const Components sccs = components(dpw);
  std::vector<State> last(std::ranges::max(languages) + 1, no_state);
  for (const State state : last_to_first(sccs)) {
    if (last[languages[state]] == no_state) last[languages[state]] = state;
  }
  // A run is redirected only into a later component. That happens finitely often, so it changes no
  // acceptance.
  for (State state = 0; state < dpw.size(); ++state) {
    for (Edge& edge : dpw.edges[state]) {
      const State equivalent = last[languages[edge.target]];
      if (sccs.of[equivalent] != sccs.of[state]) edge.target = equivalent;
    }
  }
  dpw.initial = {last[languages[dpw.initial.front()]]};
}

}  // namespace

Automaton reduce_dpw(Automaton deterministic) {
  if (deterministic.initial.empty()) return sink(deterministic.manager, 1);
  Automaton dpw = normalize(complete(std::move(deterministic)));
  while (dpw.size() > 1) {
    Automaton smaller = merge_bisimilar(dpw);
    fold_components(smaller, std::vector<std::uint32_t>(smaller.size(), 0));
    keep_reachable(smaller);
    skip_to_equivalents(smaller, same_successors(smaller));
    keep_reachable(smaller);
    if (smaller.size() == dpw.size()) break;
    dpw = normalize(std::move(smaller));
  }
  return dpw;
}

Automaton reduce_dpw(Automaton dpw, const std::vector<std::uint32_t>& languages) {
  skip_to_equivalents(dpw, languages);
  std::vector<std::uint32_t> guesses = keep_reachable(dpw);
  for (std::uint32_t& guess : guesses) guess = languages[guess];
  fold_components(dpw, guesses);
  return reduce_dpw(std::move(dpw));
}

}  // namespace veil::determinize
