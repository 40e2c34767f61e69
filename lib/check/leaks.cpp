#include "check/leaks.hpp"

#include <utility>

#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "check/miniscope.hpp"
#include "check/observer/observers.hpp"
#include "check/observer/safra_trees.hpp"
#include "support/base/sorted.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using problem::Knowledge;
using problem::Observer;
using problem::Problem;

/// The words whose view fits no computation in K that satisfies the alternative.
Factor without_alternative_run(ModelChecker& checker, const Observer& observer,
                               Formula alternative) {
  const Problem& problem = checker.problem();
  const Formula wanted = known(problem, observer.knows) & alternative;
  const auto& listing = checker.listing();
  if (!listing || has_many_latches(wanted)) {
    SymbolicModel& model = checker.symbolic();
    return unexplained_words(std::make_shared<Estimator>(
        model, words_of(model, problem, observer, alternative), view_of(problem, observer)));
  }
  const auto runs = intersect(*listing, checker.compiler().buchi(listing->manager, wanted));
  return complement_factor(reduce(blurred(prune(runs), view_of(problem, observer))));
}

/// A computation in whose view no word of K satisfies any of the alternatives.
std::optional<ltl::Lasso> without_alternative(ModelChecker& checker, const Observer& observer,
                                              const std::vector<Formula>& alternatives) {
  const Problem& problem = checker.problem();
  const auto certainty = [&](const Sight& view) {
    Formula certain = problem.pool->constant(true);
    for (const Formula alternative : alternatives) {
      certain = certain & !possible(problem, view, known(problem, observer.knows) & alternative);
    }
    return miniscope(certain);
  };
  // A secret that leaks also leaks with fewer signals hidden, and there a leak is cheaper to rule
  // out.
  const auto leaks_hiding = [&](const ltl::SignalSet& hidden) {
    return checker.find(certainty({view_of(problem, {observer.knows, hidden}).seen, {}}));
  };

  if (observer.knows == Knowledge::transducer) {
    if (!leaks_hiding({})) return std::nullopt;
    std::vector<Factor> unexplained;
    for (const Formula alternative : alternatives) {
      if (alternative.is_false()) continue;
      unexplained.push_back(without_alternative_run(checker, observer, alternative));
    }
    return checker.find(problem.pool->constant(true), unexplained);
  }
  const Formula certain = certainty(view_of(problem, observer));
  if (!certain.is_ltl()) {
    if (!leaks_hiding({})) return std::nullopt;
    // Hidden outputs keep all conjuncts of a specification together under the projection, so first
    // try hiding only the inputs.
    const ltl::SignalSet inputs = base::set_intersection(observer.hidden, problem.inputs());
    const bool may_help =
        observer.knows == Knowledge::spec && !inputs.empty() && inputs != observer.hidden;
    if (may_help && !leaks_hiding(inputs)) return std::nullopt;
  }
  return checker.find(certain);
}

/// K without the conjuncts that no chain of shared signals links to the secret, if the machine
/// satisfies those: for their signals, the computation itself is an alibi.
Formula relevant_knowledge(ModelChecker& checker, const Observer& observer, Formula secret) {
  const Formula whole = known(checker.problem(), observer.knows);
  if (observer.knows == Knowledge::transducer) return whole;
  const auto [linked, rest] = separate(whole, secret);
  return checker.find(!rest) ? whole : linked;
}

std::optional<problem::Leak> find_step_leak(ModelChecker& checker, const problem::Secret& secret,
                                            const Observer& observer) {
  const Problem& problem = checker.problem();
  const Formula knowledge = relevant_knowledge(checker, observer, secret.formula);
  SymbolicModel& model = checker.symbolic();
  const StepSecret watched = step_secret(model, problem, observer, secret, knowledge);
  const TransitionSystem runs =
      base::set_union(model.testers().language(problem.assumptions),
                      {model.space().add_reader(watched.observer->signals())});
  std::optional<problem::Leak> leak = find_leak(model, model.with_machine(runs), watched);
  if (leak) leak->computation = model.computation(leak->computation);
  return leak;
}

}  // namespace

std::optional<problem::Leak> find_leak(ModelChecker& checker, const problem::Secret& secret,
                                       const Observer& observer) {
  if (secret.hindsight) return find_step_leak(checker, secret, observer);
  for (const bool value : {true, false}) {
    const Formula other_value = value ? !secret.formula : secret.formula;
    if (auto word = without_alternative(checker, observer, {!secret.trigger, other_value})) {
      return problem::Leak{std::move(*word), value};
    }
  }
  return std::nullopt;
}

}  // namespace veil::check
