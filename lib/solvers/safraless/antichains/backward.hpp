#pragma once

#include "solvers/safraless/antichains/counter_game.hpp"

namespace veil::safraless {

/// The greatest fixpoint of the controllable predecessor for one bound, on antichains. It refines
/// by one critical move of the opponent at a time [CP23], and finds those
/// moves on demand instead of listing them.
Outcome solve_backward(const CounterGame& game, Bound bound);

/// Raises the bound until the protagonist wins.
Outcome solve_backward(const CounterGame& game);

}  // namespace veil::safraless
