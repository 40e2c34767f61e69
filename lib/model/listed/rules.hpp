#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "problem/query.hpp"

namespace veil::model {

/// What the machine has to do.
struct Rules {
  ltl::Formula guarantee;
  /// The signals that it sets after the inputs beside the outputs, such as certificates.
  ltl::SignalSet copies;
  /// The secrets whose guessed formulas the moves tell; at most 64.
  std::vector<std::size_t> tracked;
  /// Without it, the guarantee's safety closure stands in for it, and every machine for the problem
  /// plays the game. With it, liveness is met within so many rejecting edges of its UCW, and every
  /// strategy of the game meets the guarantee.
  std::optional<std::uint32_t> patience;
};

/// The specification, the budget, and the query's secrets that ask for "never knows". Those are
/// kept from an observer who knows at most the specification. No secret is tracked.
Rules rules_of(problem::Problem problem, problem::Query query, problem::Privacy privacy);

}  // namespace veil::model
