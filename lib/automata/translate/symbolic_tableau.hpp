#pragma once

#include <vector>

#include "automata/translate/compiler.hpp"
#include "ltl/formula/formula.hpp"
#include "support/dd/diagram.hpp"
#include "support/dd/image.hpp"

namespace veil::automata {

/// A generalized Büchi automaton on diagrams, with a bit for each temporal subformula [CGH97]. The
/// bits of past operators remember, and the others guess. Its size is linear in the formula, and a
/// relation between two steps stays a relation.
struct SymbolicTableau {
  /// `watched`, an LTL formula, constrains nothing; its value at each step is the variable `truth`.
  SymbolicTableau(Compiler& compiler, ltl::Formula language, ltl::Formula watched);

  dd::Manager manager;
  std::vector<dd::Variable> signals;  ///< a sorted set, as are the next two
  std::vector<dd::Variable> now;      ///< the bits before a step
  std::vector<dd::Variable> next;     ///< and after it
  dd::Substitution to_now;            ///< renames the latter to the former
  dd::Variable truth = 0;
  /// Their conjunction is the steps that some accepting run can take.
  std::vector<dd::Diagram> steps;
  dd::Diagram initial;  ///< false if the language is empty
};

/// Whether some word satisfies a formula, whose leaves are among the given automata.
bool is_satisfiable(const GivenAutomata& given, ltl::Formula formula);

}  // namespace veil::automata
