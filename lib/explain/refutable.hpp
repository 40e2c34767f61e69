#pragma once

#include "problem/problem.hpp"

namespace veil::explain {

/// The problem as one counter-strategy can refute it: a strategy must beat every machine, so it
/// can rely on the observer's knowing the specification, but not on her knowing the machine.
problem::Problem with_machine_unknown(problem::Problem problem);

/// The problem's hidden set, or else all that may be hidden. A counter-strategy that wins against
/// that set wins against every other.
ltl::SignalSet set_to_beat(const problem::Problem& problem);

}  // namespace veil::explain
