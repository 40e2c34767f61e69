#pragma once

#include "machine/controller.hpp"
#include "problem/problem.hpp"

namespace veil::guard {

/// The machine whose output variables stay in their ranges on every run: a code that is too high
/// loses its top bit. A solver's machine has such codes only where the assumptions are broken, so
/// the others of its runs, its states and its timing stay as they are.
machine::Controller within_ranges(const problem::Problem& problem, machine::Controller controller);

}  // namespace veil::guard
