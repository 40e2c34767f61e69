#include "check/symbolic/step_graph.hpp"

#include <algorithm>
#include <utility>

#include "check/symbolic/early_quantification.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::check {

StepGraph::StepGraph(const StateSpace& space, const TransitionSystem& system)
    : manager_(space.manager()),
      any_step_(manager_.constant(true)),
      initial_(any_step_),
      signals_(space.signals()),
      letter_(space.letter()) {
  for (const std::uint32_t number : system) {
    const Component& component = space[number];
    initial_ &= component.initial;
    if (!component.steps.is_true()) constraints_.push_back(component.steps);
    for (const dd::Diagram& fair : component.fairness) {
      if (!fair.is_true()) fairness_.push_back(fair);
    }
    for (const auto [now, next] : component.bits) {
      now_.push_back(now);
      next_.push_back(next);
      to_now_.emplace_back(next, manager_.literal(now));
      to_next_.emplace_back(now, manager_.literal(next));
    }
  }
  std::ranges::sort(now_);
  std::ranges::sort(next_);
}

std::vector<dd::Variable> StepGraph::all_but(const std::vector<dd::Variable>& kept) const {
  return base::set_difference(base::set_union(letter_, base::set_union(now_, next_)), kept);
}

dd::Image StepGraph::projection_onto(const std::vector<dd::Variable>& kept) const {
  return scheduled_image(manager_, constraints_, now_, all_but(kept));
}

dd::Image StepGraph::successors_by(const ltl::SignalSet& signals) const {
  return projection_onto(base::set_union(signals, next_));
}

dd::Diagram StepGraph::as_states(const dd::Diagram& targets) const {
  return compose(targets, to_now_);
}

dd::Diagram StepGraph::successors(const dd::Diagram& states, const dd::Diagram& steps) const {
  runtime::checkpoint();
  if (!forward_) forward_ = successors_by({});
  return as_states((*forward_)(states & steps));
}

dd::Diagram StepGraph::predecessors(const dd::Diagram& states, const dd::Diagram& steps) const {
  runtime::checkpoint();
  if (!backward_) {
    backward_ =
        scheduled_image(manager_, constraints_, base::set_union(now_, next_), all_but(now_));
  }
  return (*backward_)(compose(states, to_next_) & steps);
}

dd::Diagram StepGraph::reachable_from(dd::Diagram states) const {
  for (dd::Diagram frontier = states; !frontier.is_false(); states |= frontier) {
    frontier = successors(frontier, any_step_) - states;
  }
  return states;
}

dd::Diagram StepGraph::leading_to(dd::Diagram targets, const dd::Diagram& within) const {
  for (dd::Diagram frontier = targets; !frontier.is_false() && targets != within;) {
    frontier = predecessors(frontier, within) - targets;
    targets |= frontier;
  }
  return targets;
}

dd::Diagram StepGraph::some_state(const dd::Diagram& states) const {
  const std::vector<dd::Variable> raised = dd::some_assignment(states);
  dd::Cube cube;
  for (const dd::Variable bit : now_) cube.push_back({bit, base::contains(raised, bit)});
  return manager_.cube(cube);
}

ltl::SignalSet StepGraph::some_letter(const dd::Diagram& source, const dd::Diagram& steps,
                                      const dd::Diagram& target) const {
  dd::Diagram step = source & compose(target, to_next_) & steps;
  for (const dd::Diagram& constraint : constraints_) step &= constraint;
  return base::set_intersection(dd::some_assignment(step), signals_);
}

}  // namespace veil::check
