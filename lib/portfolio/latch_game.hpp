#pragma once

#include <functional>
#include <optional>

#include "portfolio/settings.hpp"
#include "problem/query.hpp"
#include "symbolic/muller/condition.hpp"
#include "symbolic/plan.hpp"

namespace veil::portfolio {

/// Returns the plan of a player, if that player wins. Only the system's plans are recorded, so the
/// player has the system's part in the arena that it is given.
using LatchSolver = std::function<std::optional<symbolic::Plan>(
    automata::Player, const symbolic::Arena&, symbolic::Record)>;

/// The verdict of a game on latches, and the winner's machine if that is wanted.
problem::Result decide_on_latches(symbolic::Arena arena, problem::Want want,
                                  const Settings& settings, const LatchSolver& solver);

/// `decide_on_latches` by Zielonka's recursion.
problem::Result decide_muller_game(const symbolic::MullerGame& game, problem::Want want,
                                   const Settings& settings);

}  // namespace veil::portfolio
