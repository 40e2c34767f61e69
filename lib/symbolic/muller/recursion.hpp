#pragma once

#include <optional>

#include "symbolic/muller/condition.hpp"
#include "symbolic/plan.hpp"

namespace veil::symbolic {

/// Solves a game by Zielonka's recursion over the Zielonka tree of its condition, on sets of
/// states. On a GR(1) condition that is the usual nested fixpoint [PPS06]. Returns the system's
/// plan, which is empty unless recorded, if it wins.
std::optional<Plan> solve_muller_game(const Arena& arena, const MullerCondition& condition,
                                      Record record);

}  // namespace veil::symbolic
