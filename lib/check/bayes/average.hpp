#pragma once

#include "check/bayes/chain.hpp"
#include "problem/figures.hpp"

namespace veil::check {

/// The expected average of a machine's summands; guesses are not part of it.
/// It is exact if that is cheap, or if it `must_be_exact`. Otherwise it is solved in floating point
/// or, for a very large chain, sampled. Throws NoProbabilities.
problem::Average expected_average(const Chain& chain, bool must_be_exact);

}  // namespace veil::check
