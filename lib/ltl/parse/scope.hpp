#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "ltl/parse/terms.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "support/text/source.hpp"

namespace veil::ltl {

/// A formula with the user's words for it, which read back as that formula.
struct Excerpt {
  Formula formula;
  std::string text;
  text::Source source;
  std::size_t offset = 0;
};

struct Implication {
  Excerpt premise;
  std::vector<Excerpt> conclusion;  ///< its conjuncts
  std::optional<Formula> duty;      ///< what strict TLSF demands even where the premise fails
};

/// A formula and its outermost structure, which the pool's normal form loses.
struct WrittenFormula {
  Formula formula;
  std::string text;
  std::vector<Excerpt> conjuncts;
  std::optional<Implication> implication;
};

/// An expression that is no formula: a number, a variable whose values are names, or such a name.
struct Term {
  Terms::Ref ref = 0;                             ///< the number, or the variable's code
  const DeclaredVariable* enumeration = nullptr;  ///< null for a number
  const std::string* value = nullptr;             ///< one of the enumeration's, for a name

  [[nodiscard]] bool is_number() const { return enumeration == nullptr; }
};

/// What a defined name stands for. `0` and `1` are formulas as well as numbers.
struct Meaning {
  std::optional<WrittenFormula> formula;
  std::optional<Term> term;
};

/// What the formulas of one problem share.
struct Scope {
  Pool& pool;
  Vocabulary& vocabulary;
  std::vector<std::string>& warnings;
  /// If present, formulas speak of the finite word that lasts while this holds.
  std::optional<Formula> alive;
  Terms terms;
  std::map<std::string, Meaning, std::less<>> definitions;  ///< those that have been read
};

}  // namespace veil::ltl
