#pragma once

#include <vector>

#include "ltl/parse/scope.hpp"
#include "problem/problem.hpp"

namespace veil::io {

/// What the system must do and what the environment is known to do, as the user wrote them.
struct Requirements {
  std::vector<ltl::WrittenFormula> spec;
  std::vector<ltl::WrittenFormula> assumptions;
  bool assume_premise = false;
  bool may_be_vacuous = false;  ///< assumptions that nothing satisfies only get a warning
  std::vector<ltl::WrittenFormula> moves;  ///< of the outputs that follow a graph
};

/// The implication between two conjunctions. Requires a premise.
ltl::WrittenFormula implication_of(ltl::Pool& pool,
                                   const std::vector<ltl::WrittenFormula>& premises,
                                   const std::vector<ltl::WrittenFormula>& conclusions);

/// Sets a problem's specification, conjuncts, premise and assumptions, with the ranges of its
/// variables. It tests that something satisfies the assumptions.
void set_requirements(problem::Problem& problem, const Requirements& requirements,
                      const ltl::Scope& scope);

/// Where a machine could gain by letting an output leave its range, to break the assumptions or to
/// lower the price of a mask, makes such runs count as assumed. They violate the specification, so
/// no solver's machine has one. Elsewhere guard::within_ranges mends the machine afterwards.
void bind_output_ranges(problem::Problem& problem, const ltl::Scope& scope);

}  // namespace veil::io
