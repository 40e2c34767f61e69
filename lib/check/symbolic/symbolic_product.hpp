#pragma once

#include <optional>
#include <vector>

#include "check/listed/factor.hpp"
#include "check/symbolic/symbolic_model.hpp"
#include "ltl/formula/lasso.hpp"

namespace veil::check {

/// A computation of the model's machine that satisfies all conjuncts and that all factors accept,
/// found without listing the machine's states. Only the part of the machine that they can see takes
/// part. Searches that differ only in what they ask to happen eventually share their reachable set.
std::optional<ltl::Lasso> find_computation(SymbolicModel& model,
                                           const std::vector<ltl::Formula>& conjuncts,
                                           const std::vector<Factor>& factors);

/// Whether f is F G a ∨ G F b, with any number of the latter. That needs no automaton here.
bool is_streett_pair(ltl::Formula f);

}  // namespace veil::check
