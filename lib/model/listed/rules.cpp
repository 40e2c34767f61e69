#include "model/listed/rules.hpp"

#include <algorithm>

#include "objective/objective.hpp"
#include "support/base/sorted.hpp"

namespace veil::model {

Rules rules_of(problem::Problem problem, problem::Query query, problem::Privacy privacy) {
  for (problem::Observer& observer : problem.observers) {
    observer.knows = std::min(observer.knows, problem::Knowledge::spec);
  }
  std::erase_if(query.secrets,
                [&](std::size_t k) { return !problem.secrets[k].is_about_knowing(); });
  const objective::Objective objective = privacy == problem::Privacy::plain
                                             ? objective::plain_objective(problem, query)
                                             : objective::certified_objective(problem, query);
  return {objective.guarantee,
          base::set_difference(objective.turns.back().signals, problem.controlled())};
}

}  // namespace veil::model
