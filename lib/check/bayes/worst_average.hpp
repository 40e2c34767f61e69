#pragma once

#include <optional>

#include "machine/controller.hpp"
#include "problem/figures.hpp"
#include "problem/problem.hpp"

namespace veil::check {

/// The greatest mean of the problem's summands over the machine's runs, exactly, with a run that
/// has it. The runs are those that keep the assumptions satisfiable, and under the window "forever"
/// all. Choices that the machine leaves open go against it. Absent if there is no such run.
///
/// Requires a running cost. Throws runtime::TooLarge.
std::optional<problem::Average> worst_average(const problem::Problem& problem,
                                              const machine::Controller& controller);

}  // namespace veil::check
