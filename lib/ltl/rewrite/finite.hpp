#pragma once

#include <cstdint>
#include <vector>

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// LTL on finite words as LTL on infinite ones [DV13]. The finite word is the prefix in which the
/// signal `alive` holds. On the infinite words that satisfy `word()`, a formula that is made with
/// these operators has its finite meaning at each step of that prefix. Boolean and past operators
/// need no counterpart, as they never leave the prefix.
class FiniteWords {
 public:
  explicit FiniteWords(Formula alive) : alive_(alive) {}

  /// The word has a first step and a last one.
  [[nodiscard]] Formula word() const;

  /// Stands in for Pool::make. Op::next is weak: it holds in the last step.
  [[nodiscard]] Formula make(Op op, std::vector<Formula> operands) const;
  /// There is a next step, and f holds in it.
  [[nodiscard]] Formula strong_next(Formula f) const;
  /// An atom that reads values `lookahead` steps later. Like X, it holds if the word ends first.
  [[nodiscard]] Formula comparison(Formula atom, std::uint32_t lookahead) const;

  /// An assumption, which the system must not escape by failing to make a word.
  [[nodiscard]] Formula assumption(Formula f) const { return implies(word(), f); }
  /// A step secret, which is false in the steps after the end.
  [[nodiscard]] Formula step_secret(Formula f) const { return alive_ & f; }

 private:
  Formula alive_;
};

}  // namespace veil::ltl
