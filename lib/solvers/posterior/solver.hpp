#pragma once

#include <functional>

#include "problem/query.hpp"

namespace veil::posterior {

/// A solver for a problem with `max_posterior` or a running cost, which outlives it. It
/// determinizes nothing beyond subsets, so both pipelines use it. Its machines are tables with
/// chances, and it leaves `max_average` to its caller, but for seeking a machine within it.
///
/// A secret without a bound is kept as if its observer knew at most the specification. If she knows
/// the machine, the judge then tests it, and with coins a bound just below 1 is tried next.
///
/// An unknown verdict may still carry a lower bound. `when_coins_help` is called if the problem has
/// no coins, and only machines with chances were found.
problem::Solver make_solver(const problem::Problem& problem, problem::Privacy privacy,
                            std::function<void()> when_coins_help);

}  // namespace veil::posterior
