#pragma once

#include <vector>

#include "machine/controller.hpp"
#include "problem/problem.hpp"

namespace veil::check {

/// An order for the signals of the problem and of the machine, if there is one, and for `copies`.
/// A list of edges is small in any order, so the formulas decide; a circuit keeps its own.
std::vector<ltl::Signal> order_signals(const problem::Problem& problem,
                                       const machine::Controller* machine,
                                       const ltl::SignalSet& copies);

}  // namespace veil::check
