#pragma once

#include <vector>

#include "check/symbolic/step_graph.hpp"
#include "ltl/formula/lasso.hpp"

namespace veil::check {

/// What a path must do in the limit. All diagrams are sets of steps.
struct Acceptance {
  /// A path meets the pair if from some point on it takes only `stable`, or if it takes `recurring`
  /// infinitely often.
  struct StreettPair {
    dd::Diagram stable, recurring;
  };

  /// The fairness of the graph itself.
  explicit Acceptance(const StepGraph& graph)
      : lasting(graph.any_step()), recurring(graph.fairness()) {}

  dd::Diagram lasting;                 ///< from some point on it takes only these
  std::vector<dd::Diagram> recurring;  ///< it takes each infinitely often
  std::vector<StreettPair> pairs;
};

/// A finite path: its letters, and the state in which it ends.
struct Path {
  std::vector<ltl::SignalSet> letters;
  dd::Diagram end;  ///< before the first step, any set of states
};

/// Extends the path, within a set, by a shortest one of `steps` whose last step is among `last` and
/// enters `goal`. Tells whether there is one.
bool extend(const StepGraph& graph, Path& path, const dd::Diagram& within, const dd::Diagram& steps,
            const dd::Diagram& last, const dd::Diagram& goal);

/// The states that have a fair path within a set.
dd::Diagram fair_states(const StepGraph& graph, const dd::Diagram& within);

/// The accepting cycles within a set of states.
class FairCycles {
 public:
  /// The graph must outlive this object.
  FairCycles(const StepGraph& graph, const dd::Diagram& within, Acceptance acceptance);

  /// A set that holds all accepting cycles, and each of whose states leads to one.
  [[nodiscard]] const dd::Diagram& states() const { return states_; }

  /// Continues a path to an accepted word. The path must have a way to an accepting cycle inside
  /// `within`.
  [[nodiscard]] ltl::Lasso close(Path path, const dd::Diagram& within) const;

 private:
  const StepGraph& graph_;
  Acceptance acceptance_;  ///< `lasting` shrinks to the steps that a cycle may take
  dd::Diagram states_;
};

}  // namespace veil::check
