#pragma once

#include "ltl/formula/formula.hpp"

namespace veil::check {

/// An equivalent formula whose quantifiers stand further inside. The solvers have a rewriting of
/// their own for this; the judge shares none of it, so that a fault there cannot vouch for itself.
ltl::Formula miniscope(ltl::Formula formula);

/// A formula as two conjuncts without a signal in common.
struct Separation {
  ltl::Formula linked;
  ltl::Formula rest;
};

/// `linked` has the conjuncts that a chain of shared signals links to `subject`.
Separation separate(ltl::Formula formula, ltl::Formula subject);

}  // namespace veil::check
