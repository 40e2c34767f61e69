#pragma once

#include <string>
#include <vector>

#include "io/formats/text.hpp"
#include "problem/problem.hpp"

namespace veil::io {

/// The weight of a step's inputs, given those of the step before, is one more than the times that
/// the log has that pair. Refuses a log that breaks the problem's assumptions.
std::vector<problem::Weight> weights_from_log(const problem::Problem& problem, const Input& log,
                                              std::vector<std::string>& warnings);

}  // namespace veil::io
