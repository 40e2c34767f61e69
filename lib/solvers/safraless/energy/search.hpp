#pragma once

#include <cstddef>
#include <optional>

#include "solvers/safraless/energy/game.hpp"

namespace veil::safraless {

struct EnergyOutcome {
  /// The machine's permissive strategy, all of whose runs have at most the average that was found:
  /// see machine::implement. Absent if the machine loses whatever it pays.
  std::optional<automata::Automaton> strategy;
  std::size_t positions = 0;
};

/// Finds the least worst average with which the machine keeps the counters within a bound.
///
/// The machine can keep an average exactly if it wins the energy game with that income, from some
/// credit. That credit is one more coordinate of a position [BBFR13]: with lower counters and more
/// credit the machine wins all that it won before, so a few positions stand for all others.
///
/// `average` must be a lower bound when it is passed, and is one at all times, also if the search
/// is stopped. It ends as the least average.
EnergyOutcome search_least_average(EnergyGame& game, const CounterGame& counters, Bound bound,
                                   Rational& average);

}  // namespace veil::safraless
