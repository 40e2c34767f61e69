#pragma once

#include <functional>

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// The free signals of a formula, by the sign under which they occur. A formula is monotone in a
/// signal that is only positive. The arguments of a relation, a latch or an automaton count as
/// both.
struct Polarity {
  SignalSet positive;
  SignalSet negative;
};
Polarity polarity(Formula f);

/// The free signals of f.
SignalSet signals_of(Formula f);

/// The most X operators above any signal of f.
std::uint32_t lookahead(Formula f);

/// Replaces each free signal by what `replacement` returns for it, which no quantifier may capture.
Formula substitute(Formula f, const std::function<Formula(Signal)>& replacement);

}  // namespace veil::ltl
