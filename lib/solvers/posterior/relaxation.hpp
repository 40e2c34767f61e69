#pragma once

#include <cstddef>
#include <optional>

#include "solvers/posterior/flows.hpp"

/// What no machine can do. A linear program over views proposes a price for each limit, and then
/// dynamic programming in rationals shows that even at those prices, and free of the limits, every
/// machine pays. The program's arithmetic thus vouches for nothing.
namespace veil::posterior {

/// Whether it is proved that every machine passes a bound. It tries the deepest tree of views
/// within `max_moves`, which loses nothing about its steps, and then the long run.
bool is_refuted(const GuessingGame& game, std::size_t max_moves);

/// A lower bound on the expected average of every machine that keeps the bounds. It holds the
/// machine only to an observer who forgets all but her last few observations, as many as fit into
/// `max_moves`. Absent if not even none fit.
std::optional<Rational> least_cost_bound(const GuessingGame& game, std::size_t max_moves);

}  // namespace veil::posterior
