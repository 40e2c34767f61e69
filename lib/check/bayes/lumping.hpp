#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "check/bayes/chain.hpp"
#include "check/bayes/filter.hpp"

/// Smaller filters that give every view the same probability and the same posterior.
namespace veil::check {

/// The chain as the observer of a secret meets it. `sight` has the observation of each letter.
/// States that share the machine's state and behave alike are merged.
Filter<Rational> filter_of(const Chain& chain, const std::vector<Observation>& sight,
                           std::size_t secret);

/// Finds beliefs with disjoint supports such that every successor of each is a mixture of them,
/// and makes those the states. Within such a belief the odds are the same after every view.
///
/// A machine that was synthesized under a bound remembers such beliefs, so this recovers its proof
/// from its table alone. Absent if the effort does not suffice.
std::optional<Filter<Rational>> lumped(const Filter<Rational>& filter, numbers::Effort& effort);

}  // namespace veil::check
