#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "check/bayes/chain.hpp"
#include "check/bayes/filter.hpp"
#include "problem/figures.hpp"

/// Estimates of the long run. The seeds are fixed and the work is counted, so the same machine
/// always gets the same figures, on any number of threads.
namespace veil::check {

problem::Posterior::LongRun sample_long_run(const Filter<double>& filter);

/// The expected average of the summands.
problem::Estimate sample_cost(const Chain& chain);

/// One run: for each step, her posterior and whether the secret holds.
std::vector<std::pair<double, bool>> sample_run(const Chain& chain, const Filter<double>& filter,
                                                const std::vector<Observation>& sight,
                                                std::size_t secret, std::size_t steps);

}  // namespace veil::check
