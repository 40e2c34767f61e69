#pragma once

#include <optional>

#include "machine/controller.hpp"
#include "problem/problem.hpp"

namespace veil::check {

/// A computation on which an output variable leaves its range. The assumptions excuse none.
std::optional<ltl::Lasso> range_violation(const problem::Problem& problem,
                                          const machine::Controller& controller);

}  // namespace veil::check
