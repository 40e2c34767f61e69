#pragma once

#include <string>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "ltl/parse/scope.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "support/text/source.hpp"

/// LTL as Spot reads it, with past operators and comparisons of terms. A declared name is never
/// split into operators. Apart from the diagrams of comparisons, reading takes linear time and no
/// recursion; ltl/parse/syntax.hpp has the limits. Errors are text::InputError.
namespace veil::ltl {

/// Reads a text that is one formula. Each word that is split into operators and an inferred signal
/// adds a warning.
WrittenFormula parse(const text::Source& source, Scope& scope);
/// The same, without definitions and on infinite words.
Formula parse(const text::Source& source, Pool& pool, Vocabulary& vocabulary,
              std::vector<std::string>& warnings);

/// Reads a text that is one number, such as `abs(x - y)`. A formula counts as 1 where it holds.
Meaning parse_term(const text::Source& source, Scope& scope);

/// Reads a file of one or more formulas. A formula ends with its line, unless it is incomplete
/// there or the next line starts with a binary operator.
std::vector<WrittenFormula> parse_lines(const text::Source& source, Scope& scope);

struct Definition {
  std::string name;
  text::Source text;  ///< a formula or a term
};

/// Adds to the scope all the definitions that its vocabulary declares. They may use one another in
/// any order, but not in a cycle.
void define(const std::vector<Definition>& definitions, Scope& scope);

}  // namespace veil::ltl
