#pragma once

#include <memory>
#include <utility>

#include "objective/objective.hpp"
#include "problem/construction.hpp"
#include "problem/query.hpp"

namespace veil::portfolio {

/// Adds what was built for an objective to a result.
inline void keep(problem::Result& result, const objective::Objective& objective,
                 problem::Construction built = {}) {
  built.objective = objective.formula;
  built.turns = objective.turns;
  result.constructions.push_back(std::make_shared<const problem::Construction>(std::move(built)));
}

}  // namespace veil::portfolio
