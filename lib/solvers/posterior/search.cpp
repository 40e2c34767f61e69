#include "solvers/posterior/search.hpp"

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "solvers/posterior/relaxation.hpp"
#include "support/limits/time_slice.hpp"

namespace veil::posterior {
namespace {

/// The tree of views doubles every few rounds, between these sizes in moves.
constexpr std::size_t first_tree = 500;
constexpr std::size_t largest_tree = 128'000;
constexpr std::size_t rounds_per_tree = 2;

constexpr std::size_t max_rounds_of_cost = 60;
/// The search ends when so many rounds together have gained less than this part of the cost.
constexpr std::size_t stalled_rounds = 4;
constexpr double least_relative_gain = 5e-3;

/// Most beliefs gain next to nothing, and each adds states to the machine.
std::optional<machine::ChanceMachine> small_machine(BeliefSet& beliefs) {
  const double tolerated = beliefs.value() + least_relative_gain * std::abs(beliefs.value());
  for (std::size_t count = 1; count < beliefs.size(); count += (count + 1) / 2) {
    auto smaller = beliefs.most_used(count);
    if (!smaller || smaller->value() > tolerated) continue;
    if (auto machine = smaller->machine()) return machine;
  }
  return beliefs.machine();
}

}  // namespace

Feasibility decide(const GuessingGame& game, const GuessingGame& relaxed, std::size_t rounds,
                   const TimeShare& time) {
  BeliefSet explorer(game, Aim::excess);
  bool can_grow = true;
  std::size_t tree = first_tree;
  for (std::size_t round = 0; round < rounds && (round == 0 || !time.is_over()); ++round) {
    if (can_grow) {
      BeliefSet strict(explorer, Aim::cost);
      if (strict.solve()) return {std::move(strict)};
    }
    if (tree <= largest_tree && (round % rounds_per_tree == 0 || !can_grow)) {
      bool refutes = false;
      runtime::ends_within(time.left(), [&] { refutes = is_refuted(relaxed, tree); });
      if (refutes) return {std::nullopt, true};
      tree *= 2;
    } else if (!can_grow) {
      break;
    }
    can_grow = can_grow && explorer.solve();
    can_grow = can_grow && explorer.grow();
    runtime::report_size("beliefs", explorer.size());
  }
  return {};
}

void lower_cost(BeliefSet& beliefs, const std::optional<Rational>& lower_bound,
                const TimeShare& time, const std::function<void(machine::ChanceMachine)>& keep) {
  std::vector<double> values{beliefs.value()};
  while (values.size() <= max_rounds_of_cost && !time.is_over()) {
    const double margin = least_relative_gain * std::abs(values.back());
    if (lower_bound && values.back() <= lower_bound->to_double() + margin / 100) break;
    if (values.size() > stalled_rounds && values.rbegin()[stalled_rounds] - values.back() <= margin)
      break;
    const bool has_grown = beliefs.grow();
    if (!beliefs.solve()) return;
    if (!has_grown) break;
    values.push_back(beliefs.value());
    runtime::report_size("beliefs", beliefs.size());
    // The run may be stopped at any moment, and only a machine with exact chances can be printed
    // then. So one is made after rounds 1, 2, 4 and so on, if the cost has fallen.
    if (!std::has_single_bit(values.size()) || values.back() >= values.front() - margin) continue;
    auto machine = beliefs.machine();
    if (!machine) return;
    keep(std::move(*machine));
  }
  if (auto machine = small_machine(beliefs)) keep(std::move(*machine));
}

}  // namespace veil::posterior
