#include "solvers/average/budgets.hpp"

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "model/listed/reduce.hpp"
#include "solvers/average/policy.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::average {
namespace {

using problem::Cost;

constexpr runtime::Work work_per_situation = 20;

Rational dearest_move(const Situations& game) {
  Rational dearest;
  for (const Situations::Situation& situation : game.all) {
    for (const Situations::Opening& opening : situation.openings) {
      for (const auto& moves : opening) {
        for (const Situations::Move& move : moves) dearest = std::max(dearest, move.cost);
      }
    }
  }
  return dearest;
}

/// A situation without its letters. Draws that leave the same choices are one.
struct Choices {
  using Move = std::pair<Cost, std::uint32_t>;  ///< a cost and a target
  using Draw = std::vector<Move>;

  explicit Choices(const Situations::Situation& situation) {
    for (const Situations::Opening& opening : situation.openings) {
      std::vector<Draw> draws;
      for (const auto& moves : opening) {
        Draw draw;
        for (const auto& move : moves) draw.emplace_back(move.cost.integer().value(), move.target);
        draws.push_back(base::sorted_set(std::move(draw)));
      }
      openings.push_back(base::sorted_set(std::move(draws)));
    }
  }

  /// The least that the machine can make of a step's cost plus the sum after it.
  [[nodiscard]] Cost least_sum(const std::vector<Cost>& sums_after) const {
    Cost least = std::numeric_limits<Cost>::max();
    for (const std::vector<Draw>& draws : openings) {
      Cost worst = 0;
      for (const Draw& draw : draws) {
        Cost best = std::numeric_limits<Cost>::max();
        for (const auto& [cost, target] : draw) best = std::min(best, cost + sums_after[target]);
        worst = std::max(worst, best);
      }
      least = std::min(least, worst);
    }
    return least;
  }

  std::vector<std::vector<Draw>> openings;
};

/// By situation, the least that the machine can spend in the next steps.
std::vector<Cost> least_sums(const Situations& game, std::uint32_t steps) {
  if (!(dearest_move(game) * (steps + 1)).integer()) {
    throw runtime::TooLarge("the costs of a window are too large to add up");
  }
  const std::vector<Choices> choices(game.all.begin(), game.all.end());
  std::vector<Cost> sums(game.size());
  std::vector<Cost> longer(game.size());
  for (std::uint32_t step = 0; step < steps; ++step) {
    runtime::checkpoint();
    runtime::count_work(work_per_situation * game.size());
    for (std::uint32_t s = 0; s < game.size(); ++s) longer[s] = choices[s].least_sum(sums);
    std::swap(sums, longer);
  }
  return sums;
}

/// The part of the game that a policy plays.
Situations played_by(const Policy& policy, const Situations& game) {
  Situations played{game.inputs, game.outputs, game.letters};
  for (std::uint32_t s = 0; s < game.size(); ++s) {
    Situations::Opening opening;
    for (std::size_t draw = 0; draw < game.all[s].draws.size(); ++draw) {
      opening.push_back({policy[s].move(game.all[s], draw)});
    }
    played.all.push_back({game.all[s].draws, {std::move(opening)}});
  }
  return merge_alike(played);
}

}  // namespace

std::optional<Situations> without_overspending(Situations game, std::uint32_t window, Cost budget) {
  for (;;) {
    const std::vector<Cost> rest = least_sums(game, window - 1);
    const auto overspends = [&](const Situations::Move& move) {
      return move.cost + rest[move.target] > budget;
    };
    std::size_t removed = 0;
    for (Situations::Situation& situation : game.all) {
      for (Situations::Opening& opening : situation.openings) {
        for (auto& moves : opening) removed += std::erase_if(moves, overspends);
      }
    }
    if (removed == 0) return game;
    if (!keep_winning_moves(game)) return std::nullopt;
    game = merge_alike(game);
  }
}

std::optional<Situations> machine_within_window(const Situations& game, std::uint32_t window,
                                                Cost budget) {
  const auto is_within = [&](const Situations& machine) {
    return std::ranges::max(least_sums(machine, window)) <= budget;
  };
  const Optimum optimum = least_worst_average(game);
  if (Situations machine = played_by(optimum.policy, game); is_within(machine)) return machine;

  // With an income of the least average, a window costs at most that income and one full credit.
  // The capacities double, since a small one rules out the bursts that make a window dear.
  const Rational& income = optimum.lower_bound;
  const Rational dearest = dearest_move(game);
  Rational capacity = std::clamp(budget - income * (window - 1), dearest, dearest * game.size());
  for (; capacity <= dearest * game.size(); capacity *= 2) {
    auto machine = machine_within_credit(game, capacity, income);
    if (machine) return is_within(*machine) ? std::move(machine) : std::nullopt;
  }
  return std::nullopt;
}

// Each situation's least credit is found by value iteration from below.
std::optional<Situations> machine_within_credit(const Situations& game, const Rational& capacity,
                                                const Rational& income) {
  // No cycle of a winning machine loses credit, so it never needs more than this.
  const Rational enough = std::min(capacity, dearest_move(game) * (game.size() + 1));
  std::vector<Rational> needs(game.size());
  const auto need_of = [&](const Situations::Move& move) -> Rational {
    if (needs[move.target] > enough) return enough + 1;
    return move.cost + std::max(Rational(0), needs[move.target] - income);
  };
  Policy policy(game.size());
  for (bool rose = true; std::exchange(rose, false);) {
    for (std::uint32_t s = game.size(); s-- > 0;) {
      runtime::checkpoint();
      if (needs[s] > enough) continue;
      BestMoves<Rational> reply = best_reply<Rational>(game.all[s], need_of);
      rose = rose || reply.value > needs[s];
      needs[s] = std::move(reply.value);
      policy[s] = std::move(reply.decision);
    }
    if (needs[0] > enough) return std::nullopt;
  }
  return played_by(policy, game);
}

}  // namespace veil::average
