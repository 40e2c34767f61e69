#pragma once

#include "automata/translate/compiler.hpp"
#include "objective/objective.hpp"
#include "portfolio/settings.hpp"
#include "problem/query.hpp"

namespace veil::portfolio {

/// Decides a game in which the environment sets no signal, by a nonemptiness check. The machine
/// writes the accepted lasso.
problem::Result solve_closed(automata::Compiler& compiler, const objective::Objective& objective,
                             problem::Want want, const Settings& settings);

}  // namespace veil::portfolio
