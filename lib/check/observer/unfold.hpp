#pragma once

#include "check/listed/factor.hpp"
#include "check/symbolic/symbolic_model.hpp"

namespace veil::check {

/// A pruned NBW in the model's manager that agrees with the factor on the words of `system` with
/// the machine. Of a large factor it has only the part that those words reach.
automata::Automaton unfold(SymbolicModel& model, const TransitionSystem& system,
                           const Factor& factor);

}  // namespace veil::check
