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

/// The same conjuncts, where those that need no memory of their own are joined and come first.
/// All invariants become one. So do the conditions on each single step: `X a` and `X b` become
/// `X(a & b)`.
std::vector<Formula> joined_conditions(std::vector<Formula> conjuncts);

/// An equivalent conjunction or disjunction of formulas that each have fewer temporal operators, if
/// f is G of a disjunction that comes apart. Otherwise f. `G(F a | G b | G c)` becomes
/// `G(F a | G b) | G(F a | G c)`. The parts repeat each other, so this pays only on a wide formula.
Formula loosened(Formula f);

/// Undoes such a distribution: `(A -> a) & (A -> b)` becomes `A -> (a & b)`.
Formula factor_guards(Formula f);

}  // namespace veil::ltl
