#pragma once

#include "problem/answer.hpp"

namespace veil::hiding {

/// Searches for the least budget that a problem with a window needs, whatever budget it states.
/// `outcome` holds at all times what is proved, starting from its `lower_bound`, so that it
/// outlasts the runtime::Stopped that this may throw. A counter-strategy is for a budget without
/// limit.
void search_least_budget(const problem::Problem& problem, const problem::Solver& solver,
                         problem::Want want, problem::SearchOutcome& outcome);

}  // namespace veil::hiding
