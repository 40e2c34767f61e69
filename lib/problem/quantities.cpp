#include "problem/quantities.hpp"

#include "ltl/formula/lasso.hpp"

namespace veil::problem {

std::vector<ltl::Formula> RunningCost::conditions() const {
  std::vector<ltl::Formula> formulas;
  formulas.reserve(summands.size());
  for (const Summand& summand : summands) formulas.push_back(summand.when);
  return formulas;
}

std::vector<Rational> RunningCost::along(const std::vector<ltl::SignalSet>& steps) const {
  std::vector<Rational> costs(steps.size());
  for (const auto& [when, amount] : summands) {
    const std::vector<bool> holds = holds_along(when, steps);
    for (std::size_t step = 0; step < steps.size(); ++step) {
      if (holds[step]) costs[step] += amount;
    }
  }
  return costs;
}

}  // namespace veil::problem
