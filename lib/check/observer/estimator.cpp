#include "check/observer/estimator.hpp"

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

/// The masks that cover any of the signals.
std::vector<problem::Mask> masks_over(std::vector<problem::Mask> masks,
                                      const ltl::SignalSet& signals) {
  for (problem::Mask& mask : masks) mask.covers = base::set_intersection(mask.covers, signals);
  std::erase_if(masks, [](const problem::Mask& mask) { return mask.covers.empty(); });
  return masks;
}

ltl::SignalSet with_masks(ltl::SignalSet signals, const std::vector<problem::Mask>& masks) {
  for (const problem::Mask& mask : masks) signals.push_back(mask.signal);
  return base::sorted_set(std::move(signals));
}

}  // namespace

Estimator::Estimator(SymbolicModel& model, const TransitionSystem& system, const Sight& view)
    : manager_(model.space().manager()),
      graph_(model.space(), system),
      live_(model.live(system, graph_)),
      masks_(masks_over(view.masks, model.space().read_by(system))),
      signals_(
          with_masks(base::set_intersection(view.seen, model.space().read_by(system)), masks_)),
      image_(graph_.successors_by(signals_)),
      state_variables_(manager_.variables(graph_.state_variables())),
      signal_variables_(manager_.variables(signals_)) {}

const dd::Diagram& Estimator::successors(const dd::Diagram& belief, const dd::Diagram& steps) {
  const std::pair key(belief, steps);
  if (const auto known = successors_.find(key); known != successors_.end()) return known->second;
  runtime::checkpoint();
  dd::Diagram next = graph_.as_states(image_(belief & steps)) & live_;
  for (const problem::Mask& mask : masks_) {
    next |= and_exists(manager_.variables(mask.covers), next, manager_.literal(mask.signal));
  }
  return successors_[key] = std::move(next);
}

const dd::Diagram& Estimator::successors(const dd::Diagram& belief) {
  return successors(belief, graph_.any_step());
}

dd::Diagram Estimator::after(const dd::Diagram& belief, const dd::Diagram& steps,
                             const ltl::SignalSet& letter) const {
  ltl::SignalSet seen = signals_;
  for (const problem::Mask& mask : masks_) {
    if (base::contains(letter, mask.signal)) seen = base::set_difference(seen, mask.covers);
  }
  return graph_.successors(belief & manager_.cube(dd::cube_of(seen, letter)), steps) & live_;
}

dd::Diagram Estimator::letters_of(const dd::Diagram& successors) const {
  return exists(state_variables_, successors);
}

dd::Diagram Estimator::states_of(const dd::Diagram& successors, const dd::Diagram& letters) const {
  return and_exists(signal_variables_, successors, letters);
}

std::vector<Estimator::Outcome> Estimator::split(dd::Diagram letters,
                                                 std::vector<dd::Diagram> successors) const {
  std::vector<Outcome> outcomes;
  if (letters.is_false()) return outcomes;
  for (dd::Diagram& next : successors) next &= letters;
  while (!letters.is_false()) {
    runtime::checkpoint();
    const dd::Diagram sample = manager_.cube(dd::cube_of(signals_, dd::some_assignment(letters)));
    Outcome& outcome = outcomes.emplace_back(Outcome{letters, {}});
    for (const dd::Diagram& next : successors) {
      outcome.beliefs.push_back(restrict_to(next, sample));
      if (outcome.letters == sample) continue;
      // Few letters lead to no state beyond those of the sample, so narrowing to these first keeps
      // the second test cheap.
      outcome.letters -= and_exists(state_variables_, next, !outcome.beliefs.back());
      outcome.letters -= letters_of((outcome.letters & outcome.beliefs.back()) - next);
    }
    letters -= outcome.letters;
  }
  return outcomes;
}

}  // namespace veil::check
