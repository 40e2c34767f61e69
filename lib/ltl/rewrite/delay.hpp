#pragma once

#include <cstdint>
#include <optional>

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// How many steps ahead a formula looks, if `X` is its only operator that does.
std::optional<std::uint32_t> bounded_lookahead(Formula f);

/// The formula that holds at step t if `f` held at step t - `steps`, and is false before step
/// `steps`. It does not look ahead. Requires that `f` looks at most `steps` ahead.
Formula delayed(Formula f, std::uint32_t steps);

/// A formula about the past that holds at all steps exactly if the conjunct holds at the first.
/// Absent unless the conjunct looks a bounded number of steps ahead, apart from one outer G,
/// under which it may look at most `max_lookahead` steps ahead.
std::optional<Formula> as_invariant(Formula conjunct, std::uint32_t max_lookahead = UINT32_MAX);

}  // namespace veil::ltl
