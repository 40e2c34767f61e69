#include "check/observer/observers.hpp"

#include "support/base/sorted.hpp"

namespace veil::check {
namespace {

TransitionSystem with_known_machine(const SymbolicModel& model, const problem::Problem& problem,
                                    const problem::Observer& observer,
                                    const TransitionSystem& system) {
  if (observer.knows != problem::Knowledge::transducer) return system;
  const Sight view = view_of(problem, observer);
  ltl::SignalSet always_seen = view.seen;
  for (const problem::Mask& mask : view.masks) {
    always_seen = base::set_difference(always_seen, mask.covers);
  }
  return model.with_machine(system, base::set_intersection(view.seen, problem.controlled()),
                            always_seen);
}

}  // namespace

TransitionSystem words_of(SymbolicModel& model, const problem::Problem& problem,
                          const problem::Observer& observer, ltl::Formula formula) {
  return with_known_machine(model, problem, observer,
                            model.testers().language(known(problem, observer.knows) & formula));
}

StepSecret step_secret(SymbolicModel& model, const problem::Problem& problem,
                       const problem::Observer& observer, const problem::Secret& secret,
                       ltl::Formula known) {
  const Test innocent = model.testers().watch(!secret.formula);
  const TransitionSystem system = base::set_union(model.testers().language(known), innocent.system);
  return {std::make_shared<Estimator>(model, with_known_machine(model, problem, observer, system),
                                      view_of(problem, observer)),
          innocent.steps, secret.hindsight.value_or(0)};
}

problem::Observer without_machine(problem::Observer observer) {
  if (observer.knows == problem::Knowledge::transducer) observer.knows = problem::Knowledge::spec;
  return observer;
}

}  // namespace veil::check
