#pragma once

#include <optional>
#include <vector>

#include "check/symbolic/state_space.hpp"
#include "support/dd/image.hpp"

namespace veil::check {

/// The graph of a system, explored by images. Its transition relation is never built whole.
class StepGraph {
 public:
  StepGraph(const StateSpace& space, const TransitionSystem& system);

  [[nodiscard]] const dd::Diagram& initial() const { return initial_; }
  [[nodiscard]] const std::vector<dd::Diagram>& fairness() const { return fairness_; }
  [[nodiscard]] const dd::Diagram& any_step() const { return any_step_; }
  /// The present values of the bits, as a sorted set.
  [[nodiscard]] const std::vector<dd::Variable>& state_variables() const { return now_; }

  /// The images of a set of states, along only the given steps.
  [[nodiscard]] dd::Diagram successors(const dd::Diagram& states, const dd::Diagram& steps) const;
  [[nodiscard]] dd::Diagram predecessors(const dd::Diagram& states, const dd::Diagram& steps) const;
  [[nodiscard]] dd::Diagram reachable_from(dd::Diagram states) const;
  /// The states of `within` that can reach `targets`, which are among them, without leaving it.
  [[nodiscard]] dd::Diagram leading_to(dd::Diagram targets, const dd::Diagram& within) const;

  /// An image that maps a set of steps to the values that the graph's steps among them give the
  /// variables of `kept`, a sorted set.
  [[nodiscard]] dd::Image projection_onto(const std::vector<dd::Variable>& kept) const;
  /// An image that maps a set of steps to their targets, each with the values that the step gives
  /// `signals`.
  [[nodiscard]] dd::Image successors_by(const ltl::SignalSet& signals) const;
  /// Renames the targets in a result of `successors_by` to states.
  [[nodiscard]] dd::Diagram as_states(const dd::Diagram& targets) const;

  [[nodiscard]] dd::Diagram some_state(const dd::Diagram& states) const;
  /// The true signals of one of `steps` that leads from one state to another.
  [[nodiscard]] ltl::SignalSet some_letter(const dd::Diagram& source, const dd::Diagram& steps,
                                           const dd::Diagram& target) const;

 private:
  [[nodiscard]] std::vector<dd::Variable> all_but(const std::vector<dd::Variable>& kept) const;

  dd::Manager manager_;
  dd::Diagram any_step_;
  dd::Diagram initial_;
  ltl::SignalSet signals_;
  std::vector<dd::Variable> letter_, now_, next_;
  dd::Substitution to_now_, to_next_;
  std::vector<dd::Diagram> constraints_;
  std::vector<dd::Diagram> fairness_;
  /// Each image is built when first needed, since many questions are settled by one step forwards.
  mutable std::optional<dd::Image> forward_, backward_;
};

}  // namespace veil::check
