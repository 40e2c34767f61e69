#pragma once

#include "objective/objective.hpp"
#include "portfolio/settings.hpp"
#include "problem/query.hpp"
#include "solvers/dpw/components.hpp"

namespace veil::dpw {

/// The paper's construction: one NBW for the whole objective, determinized, then its parity game.
problem::Result decide_as_one_product(const objective::Objective& objective, problem::Want want,
                                      Determinizer& determinizer,
                                      const portfolio::Settings& settings);

/// Determinizes each component of the objective alone, and races two ways to solve the game on
/// their product: state by state, and on decision diagrams.
problem::Result decide_by_components(const objective::Objective& objective, problem::Want want,
                                     Determinizer& determinizer,
                                     const portfolio::Settings& settings);

}  // namespace veil::dpw
