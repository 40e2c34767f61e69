#pragma once

#include "portfolio/settings.hpp"
#include "problem/query.hpp"

namespace veil::safraless {

/// A machine with the least worst average, by energy games on antichains. The problem must have a
/// running cost without guesses, no `max_posterior`, and no observer who knows the transducer.
///
/// For a safety objective the machine's average equals the result's lower bound. With liveness it
/// is the least within a rising bound on the counters, and the lower bound is that of the safety
/// closure. The search goes on until the machine is within `max_average`, or the games grow too
/// large; the result has no machine above `max_average`. A stopped search returns the best that it
/// has.
problem::Result minimize_worst_average(const problem::Problem& problem, const problem::Query& query,
                                       const portfolio::Settings& settings);

}  // namespace veil::safraless
