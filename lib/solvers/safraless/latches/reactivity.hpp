#pragma once

#include "automata/translate/compiler.hpp"
#include "objective/objective.hpp"
#include "portfolio/settings.hpp"
#include "problem/query.hpp"

namespace veil::safraless {

/// Decides an objective without a bound, if it is a Boolean combination of recurrence formulas
/// [MP90]. Breakpoints turn each of them into sets of transitions that must recur, so nothing is
/// determinized by Safra's trees. Unknown for any other objective.
problem::Result decide_by_breakpoints(const objective::Objective& objective, problem::Want want,
                                      automata::Compiler& compiler,
                                      const portfolio::Settings& settings);

}  // namespace veil::safraless
