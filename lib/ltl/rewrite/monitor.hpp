#pragma once

#include <vector>

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// Replaces past operators by latches: further signals that are false at step 0, and then have the
/// value that a formula had at the step before. Formulas that pass through one monitor share them.
class Monitor {
 public:
  struct Latch {
    Signal signal;
    Formula next;  ///< over signals and latches. It is Boolean unless the operand looks ahead.
  };

  /// Which past operators are replaced: all, or those whose operands do not look ahead.
  enum class Scope : bool { all, computable };

  /// Latches are numbered from `first_latch`, which must be above all signals.
  explicit Monitor(Signal first_latch, Scope scope = Scope::all)
      : first_latch_(first_latch), scope_(scope) {}

  /// The formula with latches in place of its past operators, except under quantifiers.
  Formula operator()(Formula f);

  /// Each latch reads only the signals, itself and earlier latches.
  [[nodiscard]] const std::vector<Latch>& latches() const { return latches_; }

  /// An order of signals with each latch put beside what it reads.
  [[nodiscard]] std::vector<Signal> interleave(std::vector<Signal> order) const;

 private:
  Formula replace(Formula f);
  Formula adopt(Formula latch);
  Formula add_latch(Pool& pool);

  Signal first_latch_;
  Scope scope_;
  std::vector<Latch> latches_;
  FormulaMap<Formula> replaced_;
};

/// The words in which the latch has its values.
Formula definition(const Monitor::Latch& latch);

}  // namespace veil::ltl
