#pragma once

#include <functional>

#include "portfolio/settings.hpp"
#include "problem/problem.hpp"
#include "problem/query.hpp"

/// Plain privacy against an observer who knows the transducer, with or without coins.
namespace veil::knowledge {

/// Makes a solver for a problem, which outlives that solver.
using Factory = std::function<problem::Solver(const problem::Problem&)>;

struct GameOptions {
  portfolio::Settings settings;
  /// For problems whose observers know nothing or the specification.
  Factory pipeline;
  /// Tries machines size by size, against any observer. It may be empty.
  Factory by_size;
  /// Is told, on any thread, of each open query about a problem without coins that a machine with
  /// coins would satisfy. It may be empty.
  std::function<void(const problem::Query&)> when_coins_help;
};

/// A solver that races the knowledge game against the other routes. A machine is returned only if
/// the game was exact or the judge accepts it, and a refutation rests on a lost relaxation. Where
/// neither comes about, it answers unknown or runs until it is stopped.
///
/// Certified privacy is not defined against this observer: that is a text::InputError.
problem::Solver make_solver(const problem::Problem& problem, GameOptions options);

}  // namespace veil::knowledge
