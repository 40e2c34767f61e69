#pragma once

#include "automata/translate/compiler.hpp"
#include "objective/objective.hpp"
#include "portfolio/settings.hpp"
#include "problem/query.hpp"

namespace veil::safraless {

/// Plays one player's bounded games with all counters in latches, and sets of positions as
/// diagrams. Unknown if that player wins none of them, or if the objective is not LTL.
problem::Result count_on_latches(const objective::Objective& objective, automata::Player player,
                                 problem::Want want, automata::Compiler& compiler,
                                 const portfolio::Settings& settings);

}  // namespace veil::safraless
