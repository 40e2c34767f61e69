#pragma once

#include <vector>

#include "automata/automaton.hpp"
#include "symbolic/muller/condition.hpp"

namespace veil::dpw {

/// The game of a Boolean combination of reduced DPWs; in `skeleton`, signal i stands for DPW i.
/// The DPWs read the system's transitions. Their states become further latches of it, which stand
/// near the signals that they depend on.
symbolic::MullerGame encode(ltl::Formula skeleton, const std::vector<automata::Automaton>& dpws,
                            model::System system);

}  // namespace veil::dpw
