#pragma once

#include <optional>

#include "machine/machine.hpp"
#include "solvers/knowledge/game/arena.hpp"

namespace veil::knowledge {

/// A machine without coins that wins the game of an arena, if a search finds one. None refutes
/// nothing, since the machines that it tries have bounded memory.
///
/// Without coins, each situation and input leads to just one observation, so the alibis that her
/// next beliefs need compete for the same few histories. A SAT solver shares those out, belief by
/// belief. Where it fails, its core gives a whole range of lost beliefs, which earlier steps then
/// avoid. The machine remembers her belief and its own situation. If that is too little, it also
/// tells apart up to a few histories of each situation, which then serve as different alibis.
///
/// With endless hindsight, it keeps each alibi for the arena's facts possible for ever.
///
/// Requires an arena without masks, whose assumptions mention no output. Throws runtime::TooLarge.
std::optional<machine::Machine> win_without_coins(const problem::Problem& problem,
                                                  const BeliefArena& arena,
                                                  bool has_endless_hindsight = false);

}  // namespace veil::knowledge
