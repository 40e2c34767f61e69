#pragma once

#include "ltl/formula/formula.hpp"
#include "support/dd/diagram.hpp"

namespace veil::automata {

/// The letters that satisfy Boolean formulas, each computed once.
class Letters {
 public:
  explicit Letters(const dd::Manager& manager) : manager_(manager) {}

  const dd::Diagram& operator()(ltl::Formula boolean);

 private:
  dd::Diagram compute(ltl::Formula boolean);

  dd::Manager manager_;
  ltl::FormulaMap<dd::Diagram> known_;
};

}  // namespace veil::automata
