#pragma once

#include <optional>

#include "hiding/sets/search.hpp"
#include "hiding/sets/search_state.hpp"
#include "support/limits/run.hpp"

namespace veil::hiding {

/// Why the problem of `state`, which is proved unrealizable, is so. When `allowance` has passed
/// or the task is stopped, it returns what it has.
std::optional<problem::Explanation> explain(SearchState& state, const problem::Solver& solver,
                                            const SearchOptions& options,
                                            runtime::Seconds allowance);

}  // namespace veil::hiding
