#pragma once

#include <map>
#include <string>
#include <string_view>

#include "io/problem/statement.hpp"
#include "ltl/parse/scope.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "problem/problem.hpp"

namespace veil::io {

inline constexpr std::string_view mask_prefix = "hide_";

/// The signal of that name, the bits of that variable or bus, or all that a pattern matches. Any
/// other name is an error, and so is one bit of a variable.
ltl::SignalSet signals_named(const Word& name, const ltl::Vocabulary& vocabulary);

/// Who set each signal's cost last.
using CostOrigins = std::map<ltl::Signal, const StatedCost*>;

/// Sets the costs, the budget, the window and the hidden set of a problem whose signals are
/// declared, and refuses them if they contradict each other or the costs overflow.
CostOrigins set_hiding_terms(problem::Problem& problem, const ltl::Vocabulary& vocabulary,
                             const Statement& statement, const std::vector<StatedCost>& flag_costs);

/// Declares a mask for each signal or variable that can be hidden and is not hidden for good.
/// Errors point at `window`.
void declare_masks(problem::Problem& problem, ltl::Vocabulary& vocabulary, const Word& window);

/// Reads the prices by history into the masks.
void set_prices(problem::Problem& problem, const CostOrigins& origins, ltl::Scope& scope);

}  // namespace veil::io
