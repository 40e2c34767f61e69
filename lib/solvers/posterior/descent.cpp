// The cost of a step is a sum over views of a function that is homogeneous in the mass behind the
// view. So its gradient is an expectation over sampled views, and one pass backwards along a view
// yields it for all chances at once, as in the Baum-Welch algorithm.

#include "solvers/posterior/descent.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <random>
#include <utility>
#include <vector>

#include "solvers/average/policy.hpp"
#include "solvers/posterior/rounding.hpp"
#include "solvers/posterior/view_graph.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::posterior {
namespace {

constexpr std::size_t max_moves = 40'000;
constexpr std::size_t rounds = 600;
constexpr std::size_t runs_per_round = 8;
constexpr std::size_t steps_per_run = 500;
/// Later costs are discounted by this factor a step, since the far future adds more noise than
/// signal to the gradient.
constexpr double foresight = 0.97;
/// How sharply the smoothed observer switches her guess around a posterior of 1/2.
constexpr double sharpness = 6;
constexpr double learning_rate = 0.15;
constexpr std::int64_t parts_of_a_chance = 64;

class Descent {
 public:
  Descent(const GuessingGame& game, const ViewGraph& graph) : game_(game), graph_(graph) {
    for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
      const auto& [draws, openings] = game.situations.all[graph[vertex].situation];
      first_edges_.push_back(edges_.size());
      first_choices_.push_back(choices_.size());
      for (std::size_t draw = 0; draw < draws.size(); ++draw) {
        choices_.emplace_back(edges_.size(), edges_.size() + openings[0][draw].size());
        for (const Situations::Move& move : openings[0][draw]) {
          const Observation seen = game.sight[move.letter];
          by_view_[{graph[vertex].view, seen}].push_back(edges_.size());
          edges_.push_back({&move, vertex, graph.after(vertex, seen, move).value(), seen,
                            draws[draw].chance.to_double(), game.cost_of(move).to_double()});
        }
      }
    }
    first_edges_.push_back(edges_.size());
    first_choices_.push_back(choices_.size());
    normalize();
  }

  /// One step of Adam, whose rate falls to 0 as `progress` goes to 1.
  void improve(std::size_t round, double progress) {
    std::vector<std::vector<double>> slopes(runs_per_round, std::vector<double>(edges_.size()));
    runtime::parallel_for(runs_per_round, [&](std::size_t run) {
      add_slopes(sample(round * runs_per_round + run), slopes[run]);
    });
    for (std::size_t run = 1; run < runs_per_round; ++run) {
      for (std::size_t i = 0; i < edges_.size(); ++i) slopes[0][i] += slopes[run][i];
    }
    for (const auto& [begin, end] : choices_) {
      double mean = 0;
      for (std::size_t i = begin; i < end; ++i) mean += edges_[i].chance * slopes[0][i];
      for (std::size_t i = begin; i < end; ++i) {
        Edge& edge = edges_[i];
        const double slope = edge.chance * (slopes[0][i] - mean);
        edge.momentum = 0.9 * edge.momentum + 0.1 * slope;
        edge.variance = 0.98 * edge.variance + 0.02 * slope * slope;
        edge.logit -=
            learning_rate * (1 - progress) * edge.momentum / (std::sqrt(edge.variance) + 1e-9);
      }
    }
    normalize();
  }

  [[nodiscard]] machine::ChanceMachine machine() const {
    const Situations& situations = game_.situations;
    machine::ChanceMachine result{situations.inputs, situations.outputs};
    base::Numbering<std::uint32_t> states;
    for (std::uint32_t state = states(0); state < states.size(); ++state) {
      const std::uint32_t vertex = states[state];
      result.states.push_back({{}, situations.all[graph_[vertex].situation].draws.front().inputs});
      for (std::size_t choice = first_choices_[vertex]; choice < first_choices_[vertex + 1];
           ++choice) {
        Sparse<double> chances;
        for (std::size_t i = choices_[choice].first; i < choices_[choice].second; ++i) {
          chances.emplace_back(i, edges_[i].chance);
        }
        for (const auto& [i, chance] : rounded(chances, parts_of_a_chance)) {
          result.states.back().rows.push_back(
              average::row_of(situations, *edges_[i].move, chance, states(edges_[i].target)));
        }
      }
    }
    return result;
  }

 private:
  struct Edge {
    const Situations::Move* move;
    std::uint32_t source, target;
    Observation seen;
    double drawn;  ///< the chance of its inputs
    double cost;
    double chance = 0, logit = 0, momentum = 0, variance = 0;
  };
  /// One step of a sampled view.
  struct Step {
    const std::vector<std::size_t>* edges;  ///< those that fit it
    std::vector<double>
        masses;  ///< by those edges: her belief in the source, over the chance of what she saw
    std::vector<double> costs;  ///< likewise, with her smoothed guess paid for
    double mean_cost = 0;
  };

  void normalize() {
    for (const auto& [begin, end] : choices_) {
      double top = edges_[begin].logit;
      for (std::size_t i = begin; i < end; ++i) top = std::max(top, edges_[i].logit);
      double total = 0;
      for (std::size_t i = begin; i < end; ++i) {
        total += edges_[i].chance = std::exp(std::max(edges_[i].logit - top, -30.0));
      }
      for (std::size_t i = begin; i < end; ++i) edges_[i].chance /= total;
    }
  }

  void price_guesses(Step& step) const {
    for (const GuessingGame::Limit& limit : game_.limits) {
      const auto sign = [&](std::size_t j) {
        return limit.coefficient(*edges_[(*step.edges)[j]].move).sign();
      };
      double lead = 0;
      for (std::size_t j = 0; j < step.masses.size(); ++j) lead += share_of(step, j) * sign(j);
      // A guess costs its price times the positive part of `lead`. That has a kink at 0, so it is
      // smoothed to its softplus, whose slope is a sigmoid.
      const double sigmoid = (1 + std::tanh(sharpness * lead)) / 2;
      const double soft =
          (std::abs(lead) + std::log1p(std::exp(-2 * sharpness * std::abs(lead))) / sharpness +
           lead) /
          2;
      const double price = limit.price.value().to_double();
      for (std::size_t j = 0; j < step.masses.size(); ++j) {
        step.costs[j] += price * (soft + sigmoid * (sign(j) - lead));
      }
    }
  }

  [[nodiscard]] double share_of(const Step& step, std::size_t j) const {
    const Edge& edge = edges_[(*step.edges)[j]];
    return step.masses[j] * edge.drawn * edge.chance;
  }

  [[nodiscard]] std::vector<Step> sample(std::size_t seed) const {
    std::mt19937_64 engine(seed);
    std::vector<double> belief(graph_.size());
    belief[0] = 1;
    std::vector<Step> steps;
    for (std::uint32_t vertex = 0; steps.size() < steps_per_run;) {
      runtime::checkpoint();
      std::size_t taken = first_edges_[vertex];
      double left = std::ldexp(static_cast<double>(engine() >> 11), -53);
      while ((left -= edges_[taken].drawn * edges_[taken].chance) > 0 &&
             taken + 1 < first_edges_[vertex + 1])
        ++taken;
      Step& step =
          steps.emplace_back(Step{&by_view_.at({graph_[vertex].view, edges_[taken].seen})});
      vertex = edges_[taken].target;

      double total = std::numeric_limits<double>::min();
      for (const std::size_t i : *step.edges) {
        step.masses.push_back(belief[edges_[i].source]);
        step.costs.push_back(edges_[i].cost);
        total += share_of(step, step.masses.size() - 1);
      }
      for (double& mass : step.masses) mass /= total;
      price_guesses(step);
      std::ranges::fill(belief, 0);
      for (std::size_t j = 0; j < step.masses.size(); ++j) {
        belief[edges_[(*step.edges)[j]].target] += share_of(step, j);
        step.mean_cost += share_of(step, j) * step.costs[j];
      }
    }
    return steps;
  }

  void add_slopes(const std::vector<Step>& steps, std::vector<double>& slopes) const {
    double baseline = 0;
    for (const Step& step : steps) baseline += step.mean_cost / static_cast<double>(steps.size());
    // By vertex, the observer's belief in the vertex times the expected cost from there on.
    std::vector<double> future(graph_.size());
    for (std::size_t index = steps.size(); index-- > 0;) {
      const auto& step = steps[index];
      std::vector<double> arrived(graph_.size(), std::numeric_limits<double>::min());
      for (std::size_t j = 0; j < step.masses.size(); ++j) {
        arrived[edges_[(*step.edges)[j]].target] += share_of(step, j);
      }
      std::vector<double> earlier(graph_.size());
      for (std::size_t j = 0; j < step.masses.size(); ++j) {
        const std::size_t i = (*step.edges)[j];
        const Edge& edge = edges_[i];
        const double to_come =
            step.costs[j] - baseline + foresight * future[edge.target] / arrived[edge.target];
        slopes[i] += step.masses[j] * edge.drawn * to_come;
        earlier[edge.source] += share_of(step, j) * to_come;
      }
      future = std::move(earlier);
    }
  }

  const GuessingGame& game_;
  const ViewGraph& graph_;
  std::vector<Edge> edges_;
  /// The edges among which the machine picks, after one vertex and draw.
  std::vector<std::pair<std::size_t, std::size_t>> choices_;
  std::vector<std::size_t> first_edges_;    ///< by vertex
  std::vector<std::size_t> first_choices_;  ///< likewise
  /// By what she saw last and what she sees now.
  std::map<std::pair<std::uint32_t, Observation>, std::vector<std::size_t>> by_view_;
};

}  // namespace

std::optional<machine::ChanceMachine> descend(const GuessingGame& game,
                                              std::optional<runtime::Seconds> time) {
  assert(!game.has_bounds());
  if (std::ranges::any_of(game.situations.all,
                          [](const auto& s) { return s.openings.size() > 1; })) {
    return std::nullopt;
  }
  auto graph = ViewGraph::of(game, ViewGraph::Shape::forgetful, 1, max_moves);
  if (!graph) graph = ViewGraph::of(game, ViewGraph::Shape::forgetful, 0, max_moves);
  if (!graph) return std::nullopt;

  Descent descent(game, *graph);
  const runtime::Stopwatch watch;
  for (std::size_t round = 0;; ++round) {
    const double of_time = time ? watch.elapsed() / *time : 0;
    const double progress = std::max(static_cast<double>(round) / rounds, of_time);
    if (progress >= 1) return descent.machine();
    descent.improve(round, progress);
  }
}

}  // namespace veil::posterior
