#include "check/bayes/average.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>

#include "automata/scc.hpp"
#include "check/bayes/sampling.hpp"
#include "support/numbers/cycles.hpp"

namespace veil::check {
namespace {

/// In products of words, and in entries of a matrix.
constexpr std::size_t effort_of_exact_elimination = 2'000'000;
constexpr std::size_t effort_of_elimination = 20'000'000;

template <class Number>
std::optional<Number> gain_of(const Chain& chain, std::size_t operations) {
  std::vector<numbers::Sparse<Number>> rows(chain.edges.size());
  std::vector<Number> costs(rows.size());
  for (std::size_t state = 0; state < rows.size(); ++state) {
    for (const auto& [chance, letter, facts, target] : chain.edges[state]) {
      rows[state].emplace_back(target, numbers::as<Number>(chance));
      costs[state] += rows[state].back().second * numbers::as<Number>(chain.facts[facts].second);
    }
  }
  numbers::Effort effort(operations);
  const auto solved = numbers::SolvedChain<Number>::of(rows, effort);
  return solved ? std::optional(solved->gains(costs)[0]) : std::nullopt;
}

/// The edges that begin an infinite path.
std::vector<std::vector<Chain::Edge>> lasting_edges(const Chain& chain) {
  std::vector<std::vector<Chain::Edge>> edges = chain.edges;
  for (bool changed = chain.breaks_assumptions; std::exchange(changed, false);) {
    runtime::checkpoint();
    for (auto& from_state : edges) {
      std::vector<Chain::Edge> kept;
      std::ranges::copy_if(from_state, std::back_inserter(kept),
                           [&](const Chain::Edge& edge) { return !edges[edge.target].empty(); });
      changed = changed || kept.size() < from_state.size();
      from_state = std::move(kept);
    }
  }
  return edges;
}

}  // namespace

std::optional<problem::Average> worst_average(const Chain& chain) {
  const auto edges = lasting_edges(chain);
  if (edges[0].empty()) return std::nullopt;
  std::vector<numbers::Sparse<Rational>> graph(edges.size());
  for (std::uint32_t state = 0; state < edges.size(); ++state) {
    for (const Chain::Edge& edge : edges[state]) {
      graph[state].emplace_back(edge.target, chain.facts[edge.facts].second);
    }
    // No edge leads here any more, so this loop counts for nothing.
    if (edges[state].empty()) graph[state].emplace_back(state, 0);
  }
  const numbers::Cycle cycle = numbers::heaviest_cycle(graph);

  ltl::Lasso run;
  const auto path = automata::shortest_path(
      automata::graph_of(edges), {0},
      [&](std::uint32_t state) { return state == cycle.edges.front().first; });
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const auto edge = std::ranges::find(edges[path[i]], path[i + 1], &Chain::Edge::target);
    run.prefix.push_back(chain.letters[edge->letter]);
  }
  for (const auto& [state, position] : cycle.edges) {
    run.cycle.push_back(chain.letters[edges[state][position].letter]);
  }
  return problem::Average{cycle.mean.to_double(), cycle.mean, {}, ltl::shortest_form(run)};
}

problem::Average expected_average(const Chain& chain, bool must_be_exact) {
  require_probabilities(chain);
  const std::size_t effort =
      must_be_exact ? numbers::Effort::unlimited : effort_of_exact_elimination;
  if (const auto exact = gain_of<Rational>(chain, effort)) return {exact->to_double(), exact};
  if (const auto value = gain_of<double>(chain, effort_of_elimination)) return {*value};
  const problem::Estimate estimate = sample_cost(chain);
  return {estimate.value, {}, estimate.error};
}

std::vector<Rational> costs_along(const Chain& chain, const std::vector<ltl::SignalSet>& run) {
  // A cost depends on the letters alone, so any state that fits them will do.
  std::vector<Rational> costs;
  std::set<std::uint32_t> states{0};
  for (const ltl::SignalSet& letter : run) {
    runtime::checkpoint();
    std::optional<Rational> cost;
    for (const std::uint32_t state : std::exchange(states, {})) {
      for (const Chain::Edge& edge : chain.edges[state]) {
        if (chain.letters[edge.letter] != letter) continue;
        cost = chain.facts[edge.facts].second;
        states.insert(edge.target);
      }
    }
    if (!cost) break;
    costs.push_back(*cost);
  }
  return costs;
}

}  // namespace veil::check
