#pragma once

#include <optional>

#include "machine/chance.hpp"
#include "solvers/posterior/flows.hpp"
#include "support/limits/run.hpp"

namespace veil::posterior {

/// A machine that makes the observer guess badly, by stochastic gradient descent on its chances. It
/// remembers the situation and, if that is not too much, what she saw last.
///
/// It suits beliefs of many dimensions, for which a finite set is too coarse. It keeps no bound and
/// proves nothing. Absent if the game has openings or is too large. It ends early after `time`.
std::optional<machine::ChanceMachine> descend(const GuessingGame& game,
                                              std::optional<runtime::Seconds> time);

}  // namespace veil::posterior
