#pragma once

#include "solvers/safraless/antichains/counter_game.hpp"

namespace veil::safraless {

/// Searches the game of one bound from its initial position. Positions below one that is being
/// explored are taken for won, and those above a lost one are lost, so it visits few.
Outcome search_forward(const CounterGame& game, Bound bound);

/// Searches with rising bounds. A small bound can be far harder to refute than a large one is to
/// win, so it keeps several going at once.
Outcome search_forward(const CounterGame& game);

}  // namespace veil::safraless
