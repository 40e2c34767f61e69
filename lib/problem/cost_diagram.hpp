#pragma once

#include <vector>

#include "problem/quantities.hpp"
#include "support/dd/diagram.hpp"

namespace veil::problem {

/// The sum of some summands, as a function of a step.
struct CostDiagram {
  /// `conditions[i]` is where summand i applies. Throws runtime::TooLarge if there are too many
  /// different sums.
  CostDiagram(const dd::Manager& manager, const std::vector<Summand>& summands,
              const std::vector<dd::Diagram>& conditions);

  std::vector<Rational> costs;  ///< those that a step can have, ascending
  dd::Diagram rank;             ///< its terminals are positions in `costs`
};

}  // namespace veil::problem
