#pragma once

#include <array>
#include <optional>

#include "check/definitions.hpp"
#include "ltl/formula/lasso.hpp"
#include "machine/symbolic.hpp"

namespace veil::check {

/// The inputs of two runs that satisfy the assumptions, and agree on all but the `secret` inputs up
/// to a step in which they look different. Absent if there are none. It searches the states of two
/// copies of the machine, in diagrams.
std::optional<std::array<ltl::Lasso, 2>> telling_inputs(const problem::Problem& problem,
                                                        const machine::SymbolicMachine& machine,
                                                        const ltl::SignalSet& secret,
                                                        const Sight& sight);

}  // namespace veil::check
