#pragma once

#include <vector>

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// An equivalent formula that tends to have a smaller automaton.
Formula simplify(Formula f);

/// Whether f is G of a Boolean formula: a constraint on letters, which needs no state.
inline bool is_invariant(Formula f) { return f.is(Op::always) && f[0].is_boolean(); }

/// Which disjunctions `conjuncts` distributes: those whose other disjuncts are Boolean, or any. The
/// first also leaves a Boolean formula under X whole.
enum class Guards : std::uint8_t { boolean, any };

/// Formulas whose conjunction is f, as a sorted set. It distributes G and X over conjunctions, and
/// a disjunction over its widest conjunction, so `A -> G(a & X(b & c))` has three.
std::vector<Formula> conjuncts(Formula f, Guards guards = Guards::any);

/// Undoes such a distribution: `(A -> a) & (A -> b)` becomes `A -> (a & b)`.
Formula factor_guards(Formula f);

}  // namespace veil::ltl
