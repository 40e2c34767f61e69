#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "automata/letters.hpp"
#include "automata/turns.hpp"
#include "ltl/rewrite/monitor.hpp"

/// What follows a play and remembers its past, for every solver that needs such a memory.
namespace veil::model {

/// Latches that follow a play, with the turns in which the players set its signals. All latches are
/// false at step 0. A state is a value for each latch and a transition is a state with a letter, so
/// a set of either is a diagram.
///
/// A new system has one latch for each past operator of its formulas. A solver adds the components
/// that it needs, such as automata and counters. A copy shares the manager, and so the thread.
class System {
 public:
  struct Latch {
    dd::Variable variable;
    dd::Diagram next;
    /// An earlier latch that never falls, and that makes this one irrelevant once it has risen.
    std::optional<std::size_t> guard;
  };

  /// Whether the order of the variables may change when the diagrams have grown.
  enum class Order : bool { fixed, dynamic };

  /// No latch gets a variable below `first_free`, or one that the formulas or the turns use.
  System(const std::vector<ltl::Formula>& formulas, automata::Turns turns, Order order,
         dd::Variable first_free = 0);

  [[nodiscard]] const dd::Manager& manager() const { return manager_; }
  /// No variable from this one on is in use.
  [[nodiscard]] dd::Variable first_free() const;
  /// Each latch with its next value.
  [[nodiscard]] dd::Substitution step() const;
  /// The part of `step` on which these diagrams depend, now or after any number of steps. It is in
  /// the order of the variables.
  [[nodiscard]] dd::Substitution cone_of_influence(std::vector<dd::Diagram> diagrams) const;

  /// A formula with latches in place of its past operators, which must occur in the system's own
  /// formulas. An operator whose operand looks ahead stays.
  ltl::Formula without_past(ltl::Formula formula);
  /// The transitions at which such a formula holds, if it does not look ahead.
  dd::Diagram transitions_of(ltl::Formula formula) { return letters_(without_past(formula)); }

  /// A new variable, right above `anchor` in the order, or else at the top.
  dd::Variable add_variable(std::optional<dd::Variable> anchor);
  /// Adds a latch that rises after the first of these transitions and never falls, and returns it.
  dd::Diagram remember(const dd::Diagram& transitions);

  automata::Turns turns;
  std::vector<Latch> latches;

 private:
  dd::Variable first_free_;
  ltl::Monitor past_;
  dd::Manager manager_;
  automata::Letters letters_;
};

}  // namespace veil::model
