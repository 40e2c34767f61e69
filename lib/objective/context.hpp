#pragma once

#include "ltl/formula/formula.hpp"

namespace veil::objective {

/// An equivalent formula in which each operand of a Boolean operator is simplified under what its
/// neighbours let it assume. Beside G ¬(a ∧ b), for one, G(r -> X X (a ∧ b)) becomes G ¬r; and
/// beside φ, the parts of φ′ that no hidden signal changes disappear.
ltl::Formula simplify_in_context(ltl::Formula formula);

}  // namespace veil::objective
