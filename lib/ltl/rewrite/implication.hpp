#pragma once

#include <unordered_map>
#include <utility>

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// Syntactic implication [SB00], with its answers remembered.
class ImplicationTest {
 public:
  /// True only if every word that satisfies f satisfies g. False proves nothing.
  bool operator()(Formula f, Formula g);

 private:
  bool by_conclusion(Formula f, Formula g);

  std::unordered_map<std::pair<Formula, Formula>, bool, base::Hash> known_;
};

}  // namespace veil::ltl
