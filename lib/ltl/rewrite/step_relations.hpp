#pragma once

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// An equivalent formula in which relations between neighbouring steps look back instead of ahead:
/// G(a -> X b) becomes G(Y a -> b). An automaton must remember which obligations are open, and has
/// a state for each set of them; a latch for each signal remembers as much and keeps the structure.
Formula look_back(Formula f);

}  // namespace veil::ltl
