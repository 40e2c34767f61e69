#include "solvers/posterior/relaxation.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "solvers/posterior/view_graph.hpp"

namespace veil::posterior {
namespace {

using Shape = ViewGraph::Shape;

/// Views are at most this long. If the observer always sees the same, the graph of views hardly
/// grows with their length and would never reach its limit on moves.
constexpr std::size_t max_length = 64;
/// Values are rounded down to multiples of 1 / `parts`, which keeps the fractions short.
constexpr std::int64_t parts = std::int64_t{1} << 44;

std::optional<ViewGraph> largest(const GuessingGame& game, Shape shape, std::size_t max_moves) {
  std::optional<ViewGraph> found;
  for (std::size_t length = shape == Shape::tree ? 1 : 0; length <= max_length; ++length) {
    auto graph = ViewGraph::of(game, shape, length, max_moves);
    if (!graph) break;
    found = std::move(graph);
  }
  return found;
}

/// Row v says that the mass on vertex v is what arrives there. A tree starts with all mass on its
/// root, and in the long run the masses add up to 1.
Flows flows_on(const GuessingGame& game, const ViewGraph& graph, Shape shape, Aim aim) {
  Flows flows(game, aim);
  for (std::uint32_t vertex = 0; vertex <= graph.size(); ++vertex) {
    const bool has_mass = vertex == (shape == Shape::tree ? 0 : graph.size());
    flows.program.add_row(lp::Relation::equal, has_mass ? 1 : 0);
  }
  for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
    std::vector<lp::Row> sources{vertex};
    if (shape == Shape::forgetful) sources.push_back(graph.size());
    flows.add(graph[vertex].view, graph[vertex].situation, sources,
              [&](Observation seen, const auto& move) { return graph.after(vertex, seen, move); });
  }
  return flows;
}

/// A lower bound on the total over a tree, or on the long-run average.
std::optional<Rational> proved_least(const GuessingGame& game, Shape shape, Aim aim,
                                     std::size_t max_moves) {
  const auto graph = largest(game, shape, max_moves);
  if (!graph) return std::nullopt;
  const Flows flows = flows_on(game, *graph, shape, aim);
  const auto solution = lp::solve(flows.program);
  if (!solution || (aim == Aim::excess && solution->cost <= 0)) return std::nullopt;

  const auto priced = flows.lagrangian(*solution);
  std::vector<Rational> values(graph->size());
  const auto backup = [&](std::uint32_t vertex) {
    runtime::checkpoint();
    const ViewGraph::Vertex here = (*graph)[vertex];
    return model::least_expectation<Rational>(
        game.situations.all[here.situation], [&](const auto& move) {
          const auto next = graph->after(vertex, game.sight[move.letter], move);
          return priced(here.view, move) + (next ? values[*next] : 0);
        });
  };
  if (shape == Shape::tree) {
    for (std::uint32_t vertex = graph->size(); vertex-- > 0;) {
      values[vertex] = round_down(backup(vertex), parts);
    }
    return values[0];
  }
  // The duals serve as potentials, whose changes cancel along a run.
  for (std::uint32_t vertex = 0; vertex < graph->size(); ++vertex) {
    values[vertex] = Rational::near(solution->duals[vertex], 1e-10);
  }
  Rational least = backup(0) - values[0];
  for (std::uint32_t vertex = 1; vertex < graph->size(); ++vertex) {
    least = std::min(least, backup(vertex) - values[vertex]);
  }
  return least;
}

}  // namespace

bool is_refuted(const GuessingGame& game, std::size_t max_moves) {
  return std::ranges::any_of(std::array{Shape::tree, Shape::forgetful}, [&](Shape shape) {
    return proved_least(game, shape, Aim::excess, max_moves).value_or(0) > 0;
  });
}

std::optional<Rational> least_cost_bound(const GuessingGame& game, std::size_t max_moves) {
  return proved_least(game, Shape::forgetful, Aim::cost, max_moves);
}

}  // namespace veil::posterior
