#pragma once

#include <optional>

#include "ltl/formula/formula.hpp"
#include "problem/problem.hpp"

namespace veil::objective {

/// The words whose masks cost at most `budget` in every window, or never overdraw a credit
/// of that capacity; all words without a budget or masks.
///
/// It is the complement of an NBW that guesses where a window starts and adds up its cost. That has
/// a state for each age and sum rather than for each history, and a younger window with a greater
/// sum simulates the others, so antichains and subsets keep only the windows that can matter.
ltl::Formula within_budget(const problem::Problem& problem, std::optional<problem::Cost> budget);

}  // namespace veil::objective
