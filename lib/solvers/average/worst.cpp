// With a discount near enough to 1, the best strategies of the discounted game are best for the
// mean too, and strategy iteration on a discounted game always ends. The two strategies then
// prove the value: the environment can do no better against the machine's than its dearest cycle,
// and the machine no better against the environment's than its cheapest. If those differ, the
// discount was too far from 1, and the iteration goes on in rationals with a nearer one.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "solvers/average/policy.hpp"
#include "support/numbers/cycles.hpp"

namespace veil::average {
namespace {

using numbers::as;

/// The first discount is 1 less its inverse, and each further one is this much nearer to 1.
constexpr std::int64_t horizon_factor = 1'000'000;
constexpr std::size_t effort_of_exact_iteration = 200'000'000;

/// Values in floating point are about a million costs, so this is well above their rounding.
bool is_below(double a, double b) { return a < b - 1e-13 * (1e3 + std::abs(b)); }
bool is_below(const Rational& a, const Rational& b) { return a < b; }

template <class Number>
class StrategyIteration {
 public:
  /// `discount` is below 1. The iteration starts from the policy, and improves it in place.
  StrategyIteration(const Situations& game, Policy& policy, const Rational& discount)
      : game_(game),
        policy_(policy),
        discount_(as<Number>(discount)),
        draws_(game.size()),
        values_(game.size()) {}

  /// Tells whether it reached a policy that nothing improves.
  bool run(numbers::Effort& effort) {
    do {
      do {
        if (!evaluate(effort)) return false;
      } while (improve_environment());
    } while (improve_machine());
    return true;
  }

  /// The least mean of a cycle that the machine can reach against the environment's best draws.
  [[nodiscard]] Rational cheapest_cycle() const {
    std::vector<numbers::Sparse<Rational>> savings(game_.size());
    for (std::uint32_t s = 0; s < game_.size(); ++s) {
      const Situations::Situation& situation = game_.all[s];
      for (std::size_t opening = 0; opening < situation.openings.size(); ++opening) {
        const std::size_t draw = reply_after<Number>(situation, opening, value_of()).worst_draw;
        for (const auto& move : situation.openings[opening][draw]) {
          savings[s].emplace_back(move.target, -move.cost);
        }
      }
    }
    return -numbers::heaviest_cycle(savings).mean;
  }

 private:
  [[nodiscard]] const Situations::Move& move_from(std::uint32_t s) const {
    return policy_[s].move(game_.all[s], draws_[s]);
  }

  [[nodiscard]] auto value_of() const {
    return [this](const Situations::Move& move) -> Number {
      return as<Number>(move.cost) + discount_ * values_[move.target];
    };
  }

  /// The two strategies leave one play from each situation, which ends in a cycle.
  bool evaluate(numbers::Effort& effort) {
    enum class Mark : std::uint8_t { unseen, on_path, done };
    std::vector<Mark> marks(game_.size(), Mark::unseen);
    std::vector<std::uint32_t> path;
    for (std::uint32_t start = 0; start < game_.size(); ++start) {
      std::uint32_t end = start;
      for (; marks[end] == Mark::unseen; end = move_from(end).target) {
        marks[end] = Mark::on_path;
        path.push_back(end);
      }
      if (marks[end] == Mark::on_path && !evaluate_cycle(end, effort)) return false;
      for (; !path.empty(); path.pop_back()) {
        values_[path.back()] = value_of()(move_from(path.back()));
        marks[path.back()] = Mark::done;
        if (!spend_on(values_[path.back()], effort)) return false;
      }
    }
    return true;
  }

  bool evaluate_cycle(std::uint32_t entry, numbers::Effort& effort) {
    Number sum = 0;
    Number weights = 0;
    Number weight = 1;
    std::uint32_t s = entry;
    do {
      sum += weight * as<Number>(move_from(s).cost);
      weights += weight;
      weight *= discount_;
      if (!spend_on(weight, effort)) return false;
      s = move_from(s).target;
    } while (s != entry);
    // The divisor is 1 less the last weight, in a form that floating point does not cancel.
    values_[entry] = sum / (weights * (1 - discount_));
    return true;
  }

  static bool spend_on(const Number& number, numbers::Effort& effort) {
    return effort.spend(numbers::words_of(number) * numbers::words_of(number));
  }

  bool improve_environment() {
    bool changed = false;
    for (std::uint32_t s = 0; s < game_.size(); ++s) {
      runtime::checkpoint();
      Number worst = value_of()(move_from(s));
      for (std::size_t draw = 0; draw < game_.all[s].draws.size(); ++draw) {
        Number value = value_of()(policy_[s].move(game_.all[s], draw));
        if (!is_below(worst, value)) continue;
        worst = std::move(value);
        draws_[s] = draw;
        changed = true;
      }
    }
    return changed;
  }

  bool improve_machine() {
    bool changed = false;
    for (std::uint32_t s = 0; s < game_.size(); ++s) {
      runtime::checkpoint();
      BestMoves<Number> reply = best_reply<Number>(game_.all[s], value_of());
      if (!is_below(reply.value, value_of()(move_from(s)))) continue;
      policy_[s] = std::move(reply.decision);
      draws_[s] = reply.worst_draw;
      changed = true;
    }
    return changed;
  }

  const Situations& game_;
  Policy& policy_;
  Number discount_;
  std::vector<std::size_t> draws_;  ///< the environment's strategy against the policy
  std::vector<Number> values_;
};

Rational dearest_cycle(const Situations& game, const Policy& policy) {
  std::vector<numbers::Sparse<Rational>> costs(game.size());
  for (std::uint32_t s = 0; s < game.size(); ++s) {
    for (std::size_t draw = 0; draw < game.all[s].draws.size(); ++draw) {
      const Situations::Move& move = policy[s].move(game.all[s], draw);
      costs[s].emplace_back(move.target, move.cost);
    }
  }
  return numbers::heaviest_cycle(costs).mean;
}

}  // namespace

Optimum least_worst_average(const Situations& game) {
  Policy policy = first_policy(game);
  Rational horizon = horizon_factor;
  StrategyIteration<double> search(game, policy, 1 - 1 / horizon);
  // Rounding could make two policies take turns for ever.
  constexpr std::size_t max_evaluations = 10'000;
  numbers::Effort evaluations(max_evaluations * game.size());
  search.run(evaluations);
  Optimum optimum{policy, search.cheapest_cycle()};

  numbers::Effort effort(effort_of_exact_iteration);
  for (Rational value = dearest_cycle(game, policy); optimum.lower_bound < value;) {
    horizon *= horizon_factor;
    StrategyIteration<Rational> exact(game, policy, 1 - 1 / horizon);
    if (!exact.run(effort)) break;
    optimum.lower_bound = std::max(optimum.lower_bound, exact.cheapest_cycle());
    if (Rational found = dearest_cycle(game, policy); found < value) {
      value = std::move(found);
      optimum.policy = policy;
    }
  }
  return optimum;
}

}  // namespace veil::average
