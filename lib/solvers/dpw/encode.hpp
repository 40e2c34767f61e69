#pragma once

#include <vector>

#include "automata/automaton.hpp"
#include "games/symbolic.hpp"

namespace veil::dpw {

struct LatchGame {
  symbolic::Arena arena;
  games::MullerCondition condition;
};

/// The game of a Boolean combination of reduced DPWs; in `skeleton`, signal i stands for DPW i.
/// The DPWs read the system's transitions. Their states become further latches of it, which stand
/// near the signals that they depend on.
LatchGame encode(ltl::Formula skeleton, const std::vector<automata::Automaton>& dpws,
                 model::System system);

}  // namespace veil::dpw
