#pragma once

#include <cstddef>
#include <optional>

#include "solvers/posterior/flows.hpp"

/// Refutations and lower bounds. A linear program over views proposes a price for each limit.
/// Dynamic programming in rationals then shows what every machine must pay if it may pass the
/// limits at those prices. So no result rests on the program's floating point.
namespace veil::posterior {

/// Whether it is proved that every machine passes a bound. It first tries the deepest tree of views
/// within `max_moves`, which is exact for that many steps, and then a relaxation of the long run.
bool is_refuted(const GuessingGame& game, std::size_t max_moves);

/// A lower bound on the expected average of every machine that keeps the bounds. It holds the
/// machine only to an observer who forgets all but her last few observations, as many as fit into
/// `max_moves`. Absent if not even none fit.
std::optional<Rational> least_cost_bound(const GuessingGame& game, std::size_t max_moves);

}  // namespace veil::posterior
