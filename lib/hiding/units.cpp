#include "hiding/units.hpp"

#include <algorithm>

#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::hiding {
namespace {

using ltl::SignalSet;
using problem::Knowledge;

/// The signals that a secret, and what its observer knows, speak of.
SignalSet mentioned(const problem::Problem& problem, const problem::Secret& secret) {
  const Knowledge knows = problem.observers[secret.observer].knows;
  // A machine may tie any signal to a secret, and this observer would know of it.
  if (knows == Knowledge::transducer) return hideable_signals(problem);
  const ltl::Formula guaranteed = knows == Knowledge::spec ? problem.spec : problem.output_ranges;
  SignalSet signals;
  for (const ltl::Formula f : {secret.formula, secret.trigger, problem.assumptions, guaranteed}) {
    signals = base::set_union(signals, ltl::signals_of(f));
  }
  return signals;
}

}  // namespace

SignalSet hideable_signals(const problem::Problem& problem) {
  SignalSet hideable = base::set_union(problem.inputs(), problem.outputs());
  std::erase_if(hideable, [&](ltl::Signal signal) { return !problem.signals[signal].cost; });
  return hideable;
}

SignalSet relevant_signals(const problem::Problem& problem) {
  SignalSet relevant;
  for (const problem::Secret& secret : problem.secrets) {
    const SignalSet& unseen = problem.observers[secret.observer].hidden;
    relevant = base::set_union(relevant, base::set_difference(mentioned(problem, secret), unseen));
  }
  return problem.signals.whole(base::set_intersection(relevant, hideable_signals(problem)));
}

std::vector<ltl::Signal> by_rising_cost(const problem::Problem& problem,
                                        std::vector<ltl::Signal> units) {
  std::ranges::stable_sort(units, {}, [&](ltl::Signal unit) { return problem.signals[unit].cost; });
  return units;
}

}  // namespace veil::hiding
