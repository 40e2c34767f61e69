#pragma once

#include <optional>
#include <vector>

#include "automata/turns.hpp"
#include "ltl/formula/formula.hpp"
#include "ltl/rewrite/monitor.hpp"
#include "symbolic/arena.hpp"

namespace veil::safraless {

/// The latches that follow a play for the sake of a goal, as far as they have been built. It starts
/// with those of the past operators.
class Circuit {
 public:
  Circuit(ltl::Formula goal, const automata::Turns& turns);

  /// The goal, which now also reads latches.
  [[nodiscard]] ltl::Formula goal() const { return goal_; }
  [[nodiscard]] const dd::Manager& manager() const { return manager_; }

  /// The variable for a new latch, right above `anchor` or at the top.
  dd::Variable variable_above(std::optional<dd::Variable> anchor);

  std::vector<symbolic::Arena::Latch> latches;

 private:
  ltl::Monitor monitor_;
  ltl::Formula goal_;
  dd::Manager manager_;
  dd::Variable first_free_;
};

}  // namespace veil::safraless
