#pragma once

#include <cstdint>

#include "automata/translate/compiler.hpp"
#include "objective/objective.hpp"
#include "portfolio/settings.hpp"
#include "problem/query.hpp"

namespace veil::safraless {

/// Whose bounded games are played. Either player's game may still prove that the other one wins.
enum class Games : std::uint8_t {
  of_system,
  of_environment,
  of_both,
  /// Only a refutation is of use, and the system's game just ends a hopeless attempt.
  mostly_of_environment,
};

/// Decides an objective by the players' bounded games, raced. The system's UCW is the dual of the
/// NBW of the negated formula, and the environment's the dual of the formula's own.
problem::Result decide(const objective::Objective& objective, problem::Want want, Games games,
                       automata::Compiler& compiler, const portfolio::Settings& settings);

}  // namespace veil::safraless
