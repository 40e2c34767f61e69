#pragma once

#include <functional>

#include "automata/translate/compiler.hpp"
#include "solvers/knowledge/conditions/conditions.hpp"

/// From knowledge games to verdicts.
namespace veil::knowledge {

/// The conditions of a game, for each horizon.
using Approximation = std::function<Conditions(std::uint32_t)>;

/// Plays games with rising horizons. One without a bound refutes the instance if it is lost. A won
/// one gives a machine, which may have coins whether or not the problem allows them: if the game is
/// exact, unjudged and only if one is wanted. It is unknown once no horizon changes the game.
problem::Result play(const Instance& instance, automata::Compiler& compiler,
                     const Approximation& approximation);

/// Plays the games with counters for a machine without coins, which refutes nothing. Requires a
/// problem without a window, whose assumptions mention no output.
problem::Result play_without_coins(const Instance& instance, automata::Compiler& compiler);

/// Realizable if the judge accepts the machine whose coins choose among all moves that keep the
/// safety of the specification, and else unknown.
problem::Result try_most_permissive(const Instance& instance, automata::Compiler& compiler);

}  // namespace veil::knowledge
