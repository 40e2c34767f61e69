#pragma once

#include <cstddef>
#include <vector>

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// The word prefix · cycle^ω. A step is the set of signals that are true; the cycle is not empty.
struct Lasso {
  std::vector<SignalSet> prefix;
  std::vector<SignalSet> cycle;

  friend bool operator==(const Lasso&, const Lasso&) = default;
};

inline const SignalSet& letter_at(const Lasso& word, std::size_t step) {
  const std::size_t start = word.prefix.size();
  return step < start ? word.prefix[step] : word.cycle[(step - start) % word.cycle.size()];
}

/// Evaluates an LTL formula on the word, straight from the semantics.
bool holds(Formula f, const Lasso& word);

/// For each of the first steps of a word, whether a formula that does not look ahead holds in it.
std::vector<bool> holds_along(Formula f, const std::vector<SignalSet>& steps);

/// The same word, with the shortest prefix and cycle.
Lasso shortest_form(Lasso word);

}  // namespace veil::ltl
