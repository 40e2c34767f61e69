#pragma once

#include <vector>

#include "check/symbolic/testers.hpp"

namespace veil::check {

/// Equivalent conjuncts in which relations between steps are judged one step late, if that saves
/// several bits: `G(a -> X b)` becomes `G(Y true -> (Y a -> b))`. The testers then remember
/// each signal, where they would guess each subformula under X.
///
/// The solvers have `ltl::look_back` for this. The judge does not use it, so that a fault there
/// cannot vouch for itself.
std::vector<ltl::Formula> with_late_relations(const std::vector<ltl::Formula>& conjuncts,
                                              const Testers& testers);

}  // namespace veil::check
