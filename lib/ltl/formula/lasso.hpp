#pragma once

#include <vector>

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// The word prefix · cycle^ω. A step is the set of signals that are true; the cycle is not empty.
struct Lasso {
  std::vector<SignalSet> prefix;
  std::vector<SignalSet> cycle;

  friend bool operator==(const Lasso&, const Lasso&) = default;
};

/// Evaluates an LTL formula on the word, straight from the semantics.
bool holds(Formula f, const Lasso& word);

/// The same word, with the shortest prefix and cycle.
Lasso shortest_form(Lasso word);

}  // namespace veil::ltl
