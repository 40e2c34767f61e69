#pragma once

#include <cstdint>
#include <vector>

#include "solvers/posterior/step_program.hpp"

namespace veil::posterior {

/// The distribution in multiples of `1 / parts` that is nearest to the masses, once they are scaled
/// to add up to 1. Empty if there is no mass.
Belief rounded(const Sparse<double>& masses, std::int64_t parts);

/// Beliefs with small denominators that may stand in for a bargain, which is a belief that would
/// make a step cheaper (see StepProgram::best_bargain). `arriving` are the masses, over the same
/// situations, for which it would be a destination.
std::vector<Belief> beliefs_near(const Sparse<double>& bargain, const Sparse<double>& arriving);

/// Two beliefs that reveal less than sure ones do: the arriving distribution, and the uniform one
/// over its situations.
std::vector<Belief> mixed_beliefs(const Sparse<double>& arriving);

}  // namespace veil::posterior
