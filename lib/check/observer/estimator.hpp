#pragma once

#include <unordered_map>
#include <utility>
#include <vector>

#include "check/definitions.hpp"
#include "check/symbolic/step_graph.hpp"
#include "check/symbolic/symbolic_model.hpp"

namespace veil::check {

/// The subset construction on diagrams. A belief is the set of states that a system can be in, for
/// someone who sees only a part of each letter. It has only states with a fair path, so it is empty
/// just when no word of the system fits what she has seen.
class Estimator {
 public:
  /// Letters after which each of some beliefs has one and the same successor.
  struct Outcome {
    dd::Diagram letters;
    std::vector<dd::Diagram> beliefs;
  };

  Estimator(SymbolicModel& model, const TransitionSystem& system, const Sight& view);

  [[nodiscard]] const StepGraph& graph() const { return graph_; }
  [[nodiscard]] const dd::Diagram& live() const { return live_; }
  [[nodiscard]] dd::Diagram initial() const { return graph_.initial() & live_; }
  /// The part of the view that the system speaks of.
  [[nodiscard]] const ltl::SignalSet& signals() const { return signals_; }

  /// The next belief if the system takes one of `steps`, as a diagram over `signals()` and states.
  const dd::Diagram& successors(const dd::Diagram& belief, const dd::Diagram& steps);
  const dd::Diagram& successors(const dd::Diagram& belief);
  /// The next belief after one letter, which is given by its true signals.
  [[nodiscard]] dd::Diagram after(const dd::Diagram& belief, const dd::Diagram& steps,
                                  const ltl::SignalSet& letter) const;

  /// The letters for which a result of `successors` is not empty.
  [[nodiscard]] dd::Diagram letters_of(const dd::Diagram& successors) const;
  /// The states that a result of `successors` has for any of `letters`.
  [[nodiscard]] dd::Diagram states_of(const dd::Diagram& successors,
                                      const dd::Diagram& letters) const;
  /// Partitions `letters`, which speak of `signals()`, by what some results of `successors` are.
  [[nodiscard]] std::vector<Outcome> split(dd::Diagram letters,
                                           std::vector<dd::Diagram> successors) const;

 private:
  dd::Manager manager_;
  StepGraph graph_;
  dd::Diagram live_;
  std::vector<problem::Mask> masks_;
  ltl::SignalSet signals_;
  dd::Image image_;
  dd::Diagram state_variables_, signal_variables_;
  std::unordered_map<std::pair<dd::Diagram, dd::Diagram>, dd::Diagram, base::Hash> successors_;
};

}  // namespace veil::check
