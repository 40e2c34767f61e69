#pragma once

#include "automata/automaton.hpp"
#include "automata/translate/generalized.hpp"
#include "ltl/formula/formula.hpp"

namespace veil::automata {

/// The pruned NGBW of an LTL formula, by symbolic expansion [Couvreur99].
GeneralizedBuchi translate_generalized(const dd::Manager& manager, ltl::Formula formula);

/// The reduced NBW of an LTL formula.
Automaton translate(const dd::Manager& manager, ltl::Formula formula);

}  // namespace veil::automata
