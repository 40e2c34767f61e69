#include "check/counter_strategy.hpp"

#include <utility>
#include <vector>

#include "check/miniscope.hpp"
#include "check/observer/observers.hpp"
#include "check/wide_conjunction.hpp"
#include "determinize/determinize.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using problem::Problem;

/// That a whole-run secret is kept. One play is sought, so the words that the observer deems
/// possible are sought with it, as two sets of witnesses, and nothing is projected.
Formula kept_by_witnesses(const Problem& problem, std::size_t number,
                          const ltl::SignalSet& hidden) {
  const problem::Secret& secret = problem.secrets[number];
  const problem::Observer observer = without_machine(problem.observer_of(number, hidden));
  const auto witness = [&](Formula f, std::size_t k) {
    return on_witness(problem, view_of(problem, observer), f, 2 * number + k);
  };
  // A word on which the trigger fails may serve as the witness for both values of the secret.
  const Formula knowledge = known(problem, observer.knows);
  return witness(knowledge & ((!secret.trigger) | secret.formula), 0) &
         witness(knowledge & ((!secret.trigger) | !secret.formula), 1);
}

/// The words on which a step secret is kept, as far as they satisfy A and φ.
Factor kept_at_every_step(ModelChecker& checker, std::size_t number, const ltl::SignalSet& hidden) {
  const Problem& problem = checker.problem();
  const problem::Secret& secret = problem.secrets[number];
  const problem::Observer observer = without_machine(problem.observer_of(number, hidden));
  const Formula knowledge = separate(known(problem, observer.knows), secret.formula).linked;
  return opaque_words(step_secret(checker.symbolic(), problem, observer, secret, knowledge));
}

ltl::Lasso without(const ltl::SignalSet& signals, ltl::Lasso word) {
  for (auto* part : {&word.prefix, &word.cycle}) {
    for (ltl::SignalSet& step : *part) step = base::set_difference(step, signals);
  }
  return ltl::shortest_form(std::move(word));
}

}  // namespace

std::optional<LostPlay> lost_play(const Problem& problem, const machine::Controller& strategy,
                                  const problem::Query& query, problem::Privacy privacy) {
  runtime::report("stage", "checking the counter-strategy");
  const Formula within_budget = problem.window && query.budget ? affordable(problem, *query.budget)
                                                               : problem.pool->constant(true);
  Formula won = problem.spec & within_budget;
  std::vector<std::size_t> step_secrets;
  for (const std::size_t secret : query.secrets) {
    if (privacy == problem::Privacy::certified) {
      won = won & certificate(problem, secret, query.hidden);
    } else if (problem.secrets[secret].hindsight) {
      step_secrets.push_back(secret);
    } else {
      won = won & kept_by_witnesses(problem, secret, query.hidden);
    }
  }

  ltl::SignalSet copies = signals_of(won);
  automata::Compiler compiler(problem.automata, determinize::complement_by_determinizing);
  ModelChecker checker(problem, compiler, strategy, problem.pool->constant(true), copies);
  // The budget binds every run, so a play that goes over it need not satisfy the assumptions.
  if (auto play = checker.find((!problem.assumptions) & within_budget)) {
    return LostPlay{std::move(*play), true};
  }

  std::vector<std::function<Factor()>> opacity;
  opacity.reserve(step_secrets.size());
  for (const std::size_t secret : step_secrets) {
    opacity.emplace_back([&, secret] { return kept_at_every_step(checker, secret, query.hidden); });
  }
  std::optional<ltl::Lasso> play = find_by_refinement(checker, won, std::move(opacity));
  if (!play) return std::nullopt;
  std::erase_if(
      copies, [&](ltl::Signal s) { return problem.signals.role_of(s) != problem::Role::witness; });
  return LostPlay{without(copies, std::move(*play))};
}

}  // namespace veil::check
