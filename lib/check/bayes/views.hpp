#pragma once

#include <cstddef>
#include <vector>

#include "check/bayes/filter.hpp"

/// Searches through what an observer may see, in floating point.
namespace veil::check {

/// What she sees in each step from the first.
using Observations = std::vector<Observation>;

struct Horizon {
  std::size_t steps = 0;
  Observations worst;  ///< a view of the highest posterior within those steps
  double prior = 0;    ///< this and the next are at the last of them
  double accuracy = 0;
};

/// Follows all views for `steps` steps, or for as many as the effort allows, and at least one.
/// Views that leave her with the same belief are followed together.
Horizon follow_all_views(const Filter<double>& filter, std::size_t steps, numbers::Effort& effort);

/// A view with a high posterior that passes the prior of its step by `lead`, from a beam search.
/// Empty if none was found.
Observations promising_view(const Filter<double>& filter, double lead, numbers::Effort& effort);

/// The probability of the secret at a step, to one who has seen nothing.
double prior_at(const Filter<double>& filter, std::size_t step);

/// Her posterior at the end of a view. Long fractions are rounded to 120 bits, so that the result
/// is never too high. It is 0 if the view is empty or impossible.
Rational posterior_after(const Filter<Rational>& filter, const Observations& view);

}  // namespace veil::check
