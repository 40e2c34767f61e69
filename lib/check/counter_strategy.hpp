#pragma once

#include <optional>

#include "ltl/formula/lasso.hpp"
#include "problem/query.hpp"

namespace veil::check {

/// A computation of a counter-strategy that does not refute the problem.
struct LostPlay {
  ltl::Lasso play;
  /// Whether the play breaks the assumptions. If not, the system does in it all that the query
  /// asks.
  bool breaks_assumptions = false;
};

/// Nothing if every computation of the environment's machine goes over the query's budget for a
/// window, or else satisfies the assumptions and breaks the specification or a queried secret.
///
/// An observer who knows the transducer counts as one who knows the specification, since there is
/// no machine for her to know. check/shape.hpp sees to it that the strategy keeps its turn.
std::optional<LostPlay> lost_play(const problem::Problem& problem,
                                  const machine::Controller& strategy, const problem::Query& query,
                                  problem::Privacy privacy);

}  // namespace veil::check
