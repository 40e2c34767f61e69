#pragma once

#include "hiding/sets/search.hpp"
#include "support/limits/run.hpp"

namespace veil::hiding {

/// For a problem with a window: the cheapest way to keep its secrets with masks that never change,
/// whatever its budget. The choice is the signals that they cover, and their cost in one window.
/// The result has no machine. When `allowance` has passed or the task is stopped, it returns the
/// best that it has.
problem::SearchOutcome cheapest_fixed_set(const problem::Problem& problem,
                                          const SolverFactory& make_solver,
                                          runtime::Seconds allowance);

}  // namespace veil::hiding
