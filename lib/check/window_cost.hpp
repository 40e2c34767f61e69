#pragma once

#include "check/symbolic/symbolic_model.hpp"

namespace veil::check {

/// The most that the masks of the model's machine cost in a window of any run, whether or not it
/// satisfies the assumptions. A sum beyond the range of Cost is its greatest value.
///
/// Under an energy budget it is the capacity that the masks need, or some number above the budget.
problem::Cost greatest_window_cost(SymbolicModel& model, const problem::Problem& problem);

}  // namespace veil::check
