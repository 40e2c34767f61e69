// Howard's policy iteration for a decision process with any number of recurrent classes. A move is
// better if it leads to a lower gain, or to the same gain at a lower cost plus bias.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "solvers/average/policy.hpp"
#include "support/numbers/markov.hpp"

namespace veil::average {
namespace {

using numbers::as;

constexpr std::size_t effort_of_exact_iteration = 5'000'000;
/// In floating point, rounding could make two policies take turns for ever.
constexpr std::size_t max_rounds = 500;

template <class Number>
struct GainAndBias {
  Number gain = 0;
  Number bias = 0;
};

bool is_below(const Rational& a, const Rational& b) { return a < b; }
bool is_below(double a, double b) { return a < b - 1e-10 * (1 + std::abs(b)); }

template <class Number>
bool is_better(const GainAndBias<Number>& a, const GainAndBias<Number>& b) {
  return is_below(a.gain, b.gain) || (!is_below(b.gain, a.gain) && is_below(a.bias, b.bias));
}

template <class Number>
class PolicyIteration {
 public:
  PolicyIteration(const Situations& game, Policy& policy) : game_(game), policy_(policy) {}

  /// Tells whether it reached a policy that nothing improves.
  bool run(numbers::Effort effort) {
    for (std::size_t round = 0; round < max_rounds && evaluate(effort); ++round) {
      bool changed = false;
      for (std::uint32_t situation = 0; situation < game_.size(); ++situation) {
        runtime::checkpoint();
        changed = improve(game_.all[situation], policy_[situation]) || changed;
      }
      if (!changed) return true;
    }
    return false;
  }

  std::vector<Number> gains;
  std::vector<Number> biases;

 private:
  bool evaluate(numbers::Effort& effort) {
    std::vector<numbers::Sparse<Number>> rows(game_.size());
    std::vector<Number> costs(game_.size());
    for (std::uint32_t s = 0; s < game_.size(); ++s) {
      for (std::size_t draw = 0; draw < game_.all[s].draws.size(); ++draw) {
        const Situations::Move& move = policy_[s].move(game_.all[s], draw);
        rows[s].emplace_back(move.target, as<Number>(game_.all[s].draws[draw].chance));
        costs[s] += rows[s].back().second * as<Number>(move.cost);
      }
    }
    const auto chain = numbers::SolvedChain<Number>::of(rows, effort);
    if (!chain) return false;
    gains = chain->gains(costs);
    biases = chain->biases(costs, gains);
    return true;
  }

  [[nodiscard]] GainAndBias<Number> value_of(const Situations::Move& move) const {
    return {gains[move.target], as<Number>(move.cost) + biases[move.target]};
  }

  /// Gives the decision better moves where there are any, and returns its value.
  GainAndBias<Number> choose_moves(const Situations::Situation& situation,
                                   Decision& decision) const {
    GainAndBias<Number> sum;
    for (std::size_t draw = 0; draw < situation.draws.size(); ++draw) {
      const auto& moves = situation.openings[decision.opening][draw];
      GainAndBias<Number> best = value_of(moves[decision.moves[draw]]);
      for (std::size_t i = 0; i < moves.size(); ++i) {
        GainAndBias<Number> other = value_of(moves[i]);
        if (!is_better(other, best)) continue;
        best = std::move(other);
        decision.moves[draw] = i;
      }
      const Number chance = as<Number>(situation.draws[draw].chance);
      sum.gain += chance * best.gain;
      sum.bias += chance * best.bias;
    }
    return sum;
  }

  bool improve(const Situations::Situation& situation, Decision& decision) const {
    const Decision before = decision;
    GainAndBias<Number> best = choose_moves(situation, decision);
    for (std::size_t opening = 0; opening < situation.openings.size(); ++opening) {
      if (opening == before.opening) continue;
      Decision other{opening, std::vector<std::size_t>(situation.draws.size())};
      GainAndBias<Number> value = choose_moves(situation, other);
      if (!is_better(value, best)) continue;
      best = std::move(value);
      decision = std::move(other);
    }
    return decision.opening != before.opening || decision.moves != before.moves;
  }

  const Situations& game_;
  Policy& policy_;
};

/// Whatever the potentials are, their changes cancel along a run. So no average is below the least
/// expected sum of a step's cost and its change of potential.
Rational bound_by_potentials(const Situations& game, const std::vector<double>& biases) {
  std::vector<Rational> potentials;
  potentials.reserve(biases.size());
  for (const double bias : biases) potentials.push_back(Rational::near(bias, 1e-10));
  std::optional<Rational> bound;
  for (std::uint32_t s = 0; s < game.size(); ++s) {
    runtime::checkpoint();
    const auto step = model::least_expectation<Rational>(game.all[s], [&](const auto& move) {
      return move.cost + potentials[move.target] - potentials[s];
    });
    bound = std::min(bound.value_or(step), step);
  }
  return bound.value();
}

}  // namespace

Optimum least_expected_average(const Situations& game) {
  Policy policy = first_policy(game);
  PolicyIteration<double> search(game, policy);
  search.run(numbers::Effort());
  PolicyIteration<Rational> proof(game, policy);
  const bool is_proved = proof.run(numbers::Effort(effort_of_exact_iteration));
  return {policy, is_proved ? proof.gains[0] : bound_by_potentials(game, search.biases)};
}

}  // namespace veil::average
