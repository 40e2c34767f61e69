#pragma once

#include <optional>

#include "hiding/sets/search.hpp"
#include "hiding/sets/search_state.hpp"

namespace veil::hiding {

/// Searches by implicit hitting sets, from what `state` holds already, among the sets within
/// `budget`. Returns whether it decided all sets that the goal asks about. Throws runtime::Stopped.
bool search_implicitly(SearchState& state, const problem::Solver& solver,
                       const SearchOptions& options, std::optional<problem::Cost> budget);

}  // namespace veil::hiding
