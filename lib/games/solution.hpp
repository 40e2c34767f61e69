#pragma once

#include "games/game.hpp"

namespace veil::games {

/// Brings a solution up to date with a game that has grown since, or solves a game from the empty
/// solution. The vertices that have a winner keep it and their moves, and are not solved again.
void extend_solution(const Game& game, GameSolution& solution);

}  // namespace veil::games
