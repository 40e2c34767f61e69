#pragma once

#include "ltl/formula/formula.hpp"

namespace veil::objective {

/// An equivalent formula in which each quantifier covers as little as it can. What stays under a
/// projection must be determinized whole, so this decides how hard a privacy problem is.
ltl::Formula narrow_quantifiers(ltl::Formula formula);

}  // namespace veil::objective
