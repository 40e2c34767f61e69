#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "check/model_checker.hpp"

namespace veil::check {

/// ModelChecker::find for a wide conjunction that a few of its conjuncts are likely to refute. It
/// starts with none of them, and adds those that the computations which it finds violate. The
/// further factors are made only once some computation satisfies the formula.
std::optional<ltl::Lasso> find_by_refinement(ModelChecker& checker, ltl::Formula formula,
                                             std::vector<std::function<Factor()>> further);

}  // namespace veil::check
