#pragma once

#include "ltl/formula/formula.hpp"
#include "problem/problem.hpp"

namespace veil::objective {

/// The words that an observer who knows nothing or the specification cannot tell from a
/// computation. They are those of `known()` for some values of `hidden()`.
class View {
 public:
  View(const problem::Problem& problem, const problem::Observer& observer);

  /// What she does not see, and a copy of each signal that a mask may hide from her.
  [[nodiscard]] const ltl::SignalSet& hidden() const { return hidden_; }
  /// K, read on such a word.
  [[nodiscard]] ltl::Formula known() const { return known_; }
  /// A formula, read on such a word: a masked signal has the value of its copy.
  [[nodiscard]] ltl::Formula read(ltl::Formula formula) const;

  /// The computations on which she deems the formula possible: ∃H(K ∧ formula).
  [[nodiscard]] ltl::Formula possible(ltl::Formula formula) const {
    return exists(hidden_, known_ & read(formula));
  }

 private:
  ltl::SignalSet hidden_;
  ltl::FormulaMap<ltl::Formula> masked_;
  ltl::Formula known_;
};

}  // namespace veil::objective
