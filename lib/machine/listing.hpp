#pragma once

#include <cstddef>
#include <vector>

#include "automata/translate/latches.hpp"
#include "machine/gate_machine.hpp"
#include "machine/machine.hpp"
#include "machine/symbolic.hpp"

/// Lists the states that a machine in latches can reach. Its inputs stay in diagrams.
namespace veil::machine {

struct StateList {
  Machine machine;                           ///< not minimized; its first states are the starts
  std::vector<automata::Valuation> latches;  ///< by state, the positions of those that are true
};

/// What a listing may take. Beyond either limit it throws runtime::TooLarge.
struct ListingLimits {
  std::size_t states = automata::any_size;
  std::size_t effort = automata::any_size;  ///< about one for each gate in each state
};

/// The states that can be reached from `starts`, which must be distinct.
StateList list_states(const GateMachine& machine, const std::vector<automata::Valuation>& starts,
                      const ListingLimits& limits = {});

/// The smallest listed machine with the same computations.
Machine list_states(const SymbolicMachine& machine);

}  // namespace veil::machine
