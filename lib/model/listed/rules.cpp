#include "model/listed/rules.hpp"

#include <algorithm>

#include "automata/prefix_monitor.hpp"
#include "ltl/formula/signals.hpp"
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
  return {objective.guarantee, objective.turns,
          base::set_difference(objective.turns.back().signals, problem.controlled())};
}

ltl::Formula fairness_of(const problem::Problem& problem, automata::Compiler& compiler) {
  std::vector<ltl::Formula> conjuncts = operands_of(ltl::Op::conjunction, problem.assumed());
  std::erase_if(conjuncts, [&](ltl::Formula f) { return automata::is_safety(compiler, f); });
  return problem.pool->all_of(conjuncts);
}

bool game_has_every_machine(const problem::Problem& problem) {
  const ltl::SignalSet assumed = signals_of(problem.assumed());
  if (base::is_subset(assumed, problem.inputs())) return true;
  // A machine that breaks the assumptions has no probabilities. If it needs them, and sets the
  // assumed outputs after the inputs, it has to keep the assumptions just as the game demands.
  const bool needs_probabilities =
      std::ranges::any_of(problem.secrets,
                          [](const auto& s) { return s.max_posterior.value_or(1) < 1; }) ||
      (problem.running_cost && problem.running_cost->mean == problem::Mean::expected);
  return needs_probabilities && base::set_intersection(assumed, problem.early_signals()).empty() &&
         problem.assumed().is_safety();
}

}  // namespace veil::model
