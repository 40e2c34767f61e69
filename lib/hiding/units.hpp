#pragma once

#include <vector>

#include "problem/problem.hpp"

/// What a search chooses from. A variable is hidden whole, so within a search its first bit stands
/// for it (SignalTable::units), while queries and answers hold all its bits.
namespace veil::hiding {

/// The signals that can be hidden.
ltl::SignalSet hideable_signals(const problem::Problem& problem);

/// Those of them whose hiding can change a verdict, with all bits of each such variable.
ltl::SignalSet relevant_signals(const problem::Problem& problem);

/// The signals sorted by cost. Those of equal cost keep their order.
std::vector<ltl::Signal> by_rising_cost(const problem::Problem& problem,
                                        std::vector<ltl::Signal> units);

}  // namespace veil::hiding
