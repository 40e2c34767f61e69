#pragma once

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// An equivalent formula in which relations between neighbouring steps look back instead of ahead:
/// G(a -> X b) becomes G(Y a -> b). An automaton must remember which obligations are open, and has
/// a state for each set of them; a latch for each signal remembers as much and keeps the structure.
Formula look_back(Formula f);

/// `look_back` on the conjuncts that are invariants, if those have far more obligations than
/// signals. A map that is written as one formula for each place then needs a latch for each bit of
/// a place's number, and not one for each place.
Formula with_fewer_obligations(Formula f);

}  // namespace veil::ltl
