#pragma once

#include "model/listed/situations.hpp"

namespace veil::model {

/// Removes the moves and openings after which the environment can leave the machine without a
/// move. False if it can do so from the start.
bool keep_winning_moves(Situations& game);

/// The reachable part, with one situation for all those from which the same letters follow with the
/// same chances, costs and secrets. Beliefs then have fewer dimensions, and machines fewer states.
Situations merge_alike(const Situations& game);

}  // namespace veil::model
