#pragma once

#include <optional>
#include <vector>

#include "check/bayes/chain.hpp"
#include "problem/figures.hpp"

/// The average of a machine's summands. Guesses are not part of it.
namespace veil::check {

/// The greatest mean of a cycle, exactly, with a run that has it. Absent if no run of the machine
/// keeps the assumptions satisfiable.
std::optional<problem::Average> worst_average(const Chain& chain);

/// It is exact if that is cheap, or if it `must_be_exact`. Otherwise it is solved in floating point
/// or, for a very large chain, sampled. Throws NoProbabilities.
problem::Average expected_average(const Chain& chain, bool must_be_exact);

/// What each step of a run costs, up to the first that the chain lacks.
std::vector<Rational> costs_along(const Chain& chain, const std::vector<ltl::SignalSet>& run);

}  // namespace veil::check
