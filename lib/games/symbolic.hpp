#pragma once

#include <optional>
#include <vector>

#include "symbolic/arena.hpp"
#include "symbolic/plan.hpp"

namespace veil::games {

/// Which plays on an arena the system wins, by the colours that recur in them.
struct MullerCondition {
  std::vector<dd::Diagram> colours;  ///< the transitions that show each
  dd::Diagram accepted;              ///< over the colours, in a manager of its own
};

/// Solves a game by Zielonka's recursion over the Zielonka tree of its condition, on sets of
/// states. Returns the system's plan, which is empty unless recorded, if it wins.
std::optional<symbolic::Plan> solve_symbolically(const symbolic::Arena& arena,
                                                 const MullerCondition& condition,
                                                 symbolic::Record record);

}  // namespace veil::games
