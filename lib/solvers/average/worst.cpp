// With a discount near 1, the best strategies of the discounted game are best for the mean too, and
// strategy iteration on a discounted game always ends. The environment's strategy then proves the
// lower bound: against it, the machine can do no better than the cheapest cycle.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "solvers/average/policy.hpp"
#include "support/numbers/cycles.hpp"

namespace veil::average {
namespace {

constexpr double stopping_chance = 1e-6;

class StrategyIteration {
 public:
  explicit StrategyIteration(const Situations& game)
      : game_(game), policy_(first_policy(game)), draws_(game.size()) {}

  Optimum run() {
    do {
      do {
        evaluate();
      } while (improve_environment());
    } while (improve_machine());
    return {policy_, cheapest_cycle()};
  }

 private:
  /// The values are about a million costs, so this is well above their rounding.
  static bool is_below(double a, double b) { return a < b - 1e-13 * (1e3 + std::abs(b)); }

  void evaluate() {
    const std::uint32_t stop = game_.size();
    std::vector<numbers::Sparse<double>> rows(stop + 1, {{stop, 1}});
    std::vector<double> costs(stop + 1);
    for (std::uint32_t s = 0; s < stop; ++s) {
      const Situations::Move& move = policy_[s].move(game_.all[s], draws_[s]);
      rows[s] = {{move.target, 1 - stopping_chance}, {stop, stopping_chance}};
      costs[s] = move.cost.to_double();
    }
    numbers::Effort unlimited;
    values_ = numbers::SolvedChain<double>::of(rows, unlimited).value().totals(costs);
  }

  [[nodiscard]] double value_of(const Situations::Move& move) const {
    return move.cost.to_double() + (1 - stopping_chance) * values_[move.target];
  }

  bool improve_environment() {
    bool changed = false;
    for (std::uint32_t s = 0; s < game_.size(); ++s) {
      const auto value = [&](std::size_t draw) {
        return value_of(policy_[s].move(game_.all[s], draw));
      };
      for (std::size_t draw = 0; draw < game_.all[s].draws.size(); ++draw) {
        if (!is_below(value(draws_[s]), value(draw))) continue;
        draws_[s] = draw;
        changed = true;
      }
    }
    return changed;
  }

  /// The best moves after an opening, and the draw that is worst even for those.
  struct Reply {
    Decision decision;
    std::size_t worst_draw = 0;
    double value = -std::numeric_limits<double>::infinity();
  };

  [[nodiscard]] Reply reply_after(const Situations::Situation& situation,
                                  std::size_t opening) const {
    Reply reply{{opening}};
    for (const auto& moves : situation.openings[opening]) {
      const auto best =
          std::ranges::min_element(moves, {}, [&](const auto& move) { return value_of(move); });
      if (value_of(*best) > reply.value) {
        reply.value = value_of(*best);
        reply.worst_draw = reply.decision.moves.size();
      }
      reply.decision.moves.push_back(best - moves.begin());
    }
    return reply;
  }

  bool improve_machine() {
    bool changed = false;
    for (std::uint32_t s = 0; s < game_.size(); ++s) {
      runtime::checkpoint();
      double best = values_[s];
      for (std::size_t opening = 0; opening < game_.all[s].openings.size(); ++opening) {
        Reply reply = reply_after(game_.all[s], opening);
        if (!is_below(reply.value, best)) continue;
        best = reply.value;
        policy_[s] = std::move(reply.decision);
        draws_[s] = reply.worst_draw;
        changed = true;
      }
    }
    return changed;
  }

  [[nodiscard]] Rational cheapest_cycle() const {
    std::vector<numbers::Sparse<Rational>> savings(game_.size());
    for (std::uint32_t s = 0; s < game_.size(); ++s) {
      const Situations::Situation& situation = game_.all[s];
      for (std::size_t opening = 0; opening < situation.openings.size(); ++opening) {
        for (const auto& move :
             situation.openings[opening][reply_after(situation, opening).worst_draw]) {
          savings[s].emplace_back(move.target, -move.cost);
        }
      }
    }
    return -numbers::heaviest_cycle(savings).mean;
  }

  const Situations& game_;
  Policy policy_;
  std::vector<std::size_t> draws_;  ///< the environment's strategy against the policy
  std::vector<double> values_;
};

}  // namespace

Optimum least_worst_average(const Situations& game) { return StrategyIteration(game).run(); }

}  // namespace veil::average
