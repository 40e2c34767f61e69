#pragma once

#include <cstdint>

#include "automata/automaton.hpp"

/// Deterministic safety automata, which reject by having no edge. All are minimal. The
/// constructions throw runtime::TooLarge rather than fill the memory.
namespace veil::model {

/// Whether every infinite run of a pruned NBW accepts, so that it equals its safety closure.
bool is_safety(const automata::Automaton& nbw);

/// The words all of whose prefixes a pruned NBW can read.
automata::Automaton safety_closure(const automata::Automaton& nbw);

/// The words on which no run of an NBW takes over `bound` accepting edges, or enters a sink that
/// accepts.
automata::Automaton k_co_buchi(const automata::Automaton& violations, std::uint32_t bound);

}  // namespace veil::model
