// Asking for constant masks, and not for a hidden set, keeps the meaning of prices that depend on
// the history and of formulas that mention masks.

#include "hiding/budget/fixed_set.hpp"

#include <algorithm>

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/time_slice.hpp"

namespace veil::hiding {
namespace {

problem::Problem with_constant_masks(problem::Problem problem) {
  for (const problem::Mask& mask : problem.masks) {
    const ltl::Formula masked = problem.pool->signal(mask.signal);
    problem.spec = problem.spec & (always(masked) | always(!masked));
  }
  problem.conjuncts.clear();
  problem.premise.reset();
  problem.budget.reset();
  return problem;
}

/// Masks are set before the inputs, so any letter shows those of step 0.
ltl::SignalSet covered_at_first(const problem::Problem& problem, const machine::Machine& machine) {
  ltl::SignalSet covered;
  for (const problem::Mask& mask : problem.masks) {
    const auto output = std::ranges::find(machine.outputs, mask.signal) - machine.outputs.begin();
    if (dd::evaluate(machine.states.front().outputs.at(output), {}) != 0) {
      covered = base::set_union(covered, mask.covers);
    }
  }
  return covered;
}

}  // namespace

problem::SearchOutcome cheapest_fixed_set(const problem::Problem& problem,
                                          const SolverFactory& make_solver,
                                          runtime::Seconds allowance) {
  const problem::Problem fixed = with_constant_masks(problem);
  problem::SearchOutcome outcome;
  runtime::improve_for(allowance,
                       [&] { outcome = search(fixed, make_solver(fixed), {.explain = false}); });
  if (const auto& controller = outcome.result.controller) {
    outcome.choice.hidden = covered_at_first(fixed, controller->listed());
  }
  outcome.result.controller.reset();
  return outcome;
}

}  // namespace veil::hiding
