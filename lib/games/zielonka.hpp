#pragma once

#include "games/subgame.hpp"

namespace veil::games {

/// Solves the parity game on some vertices by Zielonka's algorithm [Zielonka98]. Each must have a
/// successor among them. The subgame must be empty, and is so again afterwards: `taker` then gives
/// the winner of each vertex, and `moves`, which are those of the subgame, win.
void solve_by_zielonka(const Game& game, Vertices vertices, Subgame& subgame,
                       std::vector<Vertex>& moves);

}  // namespace veil::games
