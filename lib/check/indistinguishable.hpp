#pragma once

#include <cstddef>
#include <optional>

#include "problem/answer.hpp"

namespace veil::check {

/// An example of how the machine keeps a secret, or nothing if no computation has an alternative.
/// Where it can, it takes a run that meets the trigger, and on which some input is set. For a step
/// secret, the two look alike for ever, which is more than the secret asks.
std::optional<problem::IndistinguishablePair> find_indistinguishable_pair(
    const problem::Problem& problem, const machine::Controller& controller,
    const ltl::SignalSet& hidden, std::size_t secret);

}  // namespace veil::check
