#pragma once

#include <optional>

#include "hiding/sets/search.hpp"
#include "support/limits/run.hpp"

namespace veil::explain {

/// The problem with just the conjuncts and secrets of `core`. An observer who knows the
/// specification knows that part of it; the assumptions and the ranges of variables stay.
problem::Problem restricted_to(const problem::Problem& problem, const problem::Core& core);

/// Conjuncts and secrets that cannot be had together, in a problem that is proved unrealizable:
/// with its hidden set, or else with any within its budget. `known` saves work on the secrets.
///
/// When `allowance` has passed or the task is stopped, it returns the least core so far, at worst
/// the whole problem. It does not throw runtime::Stopped.
problem::Core find_core(const problem::Problem& problem, const hiding::SolverFactory& make_solver,
                        const std::optional<problem::Explanation>& known,
                        std::optional<runtime::Seconds> allowance);

}  // namespace veil::explain
