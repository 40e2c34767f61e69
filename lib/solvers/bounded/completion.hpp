#pragma once

#include <functional>
#include <vector>

#include "machine/machine.hpp"
#include "solvers/bounded/move_table.hpp"

namespace veil::bounded {

struct Completion {
  /// Over the ports' signals, with the states that it reaches. It is whole if nothing is missing.
  machine::Machine machine;
  /// Input letters for which some state has no move.
  std::vector<ltl::SignalSet> missing;
};

/// Builds a machine of at most `size` states whose edges keep to the letters that `allowed` gives
/// for a source and a target. It works on all input letters at once.
Completion complete(const dd::Manager& manager, const MachinePorts& ports, State size,
                    const std::function<dd::Diagram(State, State)>& allowed);

}  // namespace veil::bounded
