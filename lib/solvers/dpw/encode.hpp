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
/// The latches get the variables from `first_latch` on, near the signals that they depend on.
LatchGame encode(ltl::Formula skeleton, const std::vector<automata::Automaton>& dpws,
                 const dd::Manager& manager, dd::Variable first_latch);

}  // namespace veil::dpw
