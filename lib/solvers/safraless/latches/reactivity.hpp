#pragma once

#include "automata/translate/compiler.hpp"
#include "objective/objective.hpp"
#include "portfolio/settings.hpp"
#include "problem/query.hpp"

namespace veil::safraless {

/// Decides an objective without a bound, if it combines recurrence formulas [MP90] into one GR(1)
/// condition for either player. Breakpoints turn each of them into sets that must recur. Unknown
/// for any other objective.
problem::Result decide_by_breakpoints(const objective::Objective& objective, problem::Want want,
                                      automata::Compiler& compiler,
                                      const portfolio::Settings& settings);

}  // namespace veil::safraless
