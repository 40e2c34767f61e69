#pragma once

#include "hiding/sets/search_state.hpp"

namespace veil::hiding {

/// Tries the sets within the budget one by one, by rising cost and then size, as in the paper's
/// upper bounds. Returns whether it decided all sets that the goal asks about.
bool search_exhaustively(SearchState& state, const problem::Solver& solver, problem::Goal goal);

}  // namespace veil::hiding
