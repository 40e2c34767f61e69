#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "model/system/system.hpp"
#include "solvers/safraless/antichains/counter_game.hpp"

namespace veil::safraless {

/// The runs of a UCW as a circuit [Ehlers12]. A latch for each state and count says that some run
/// is there with at least that count, so sets that are closed downwards have small diagrams.
class RunLatches {
 public:
  /// The UCW is the dual of the pruned NBW `violations`. The system must outlive it.
  RunLatches(const automata::Automaton& violations, model::System& system);

  /// Whether a bound makes any difference.
  [[nodiscard]] bool counts() const;
  [[nodiscard]] State size() const { return static_cast<State>(ucw_.transitions.size()); }

  /// Adds the latches for a bound, and returns the transitions on which a run is doomed or exceeds
  /// it. Without a bound nothing is counted. A later call uses the same variables again.
  dd::Diagram add_to(std::vector<model::System::Latch>& latches, std::optional<Bound> bound);

  /// Whether some run is in a state, once the latches have been added.
  [[nodiscard]] const dd::Diagram& is_in(State state) const { return now_[state][0]; }
  /// The states of the system in which no run is left, once the latches have been added.
  [[nodiscard]] dd::Diagram extinct() const;
  /// The variable for a further latch about a state, beside those that it has.
  dd::Variable variable_beside(State state);

 private:
  /// For each state and count, a condition on the latches or on a transition.
  using Runs = std::vector<std::vector<dd::Diagram>>;

  [[nodiscard]] bool is_initial(State state, Bound count) const {
    return count == 0 && ucw_.initial[state] != 0;
  }
  [[nodiscard]] bool is_never_left(State state) const;

  dd::Variable variable(State state, Bound count);
  Runs present(Bound bound);

  CounterGame ucw_;
  std::vector<std::optional<dd::Variable>> anchors_;  ///< where the latches of each state stand
  model::System& system_;
  std::map<std::pair<State, Bound>, dd::Variable> latches_;
  Runs now_;
};

}  // namespace veil::safraless
