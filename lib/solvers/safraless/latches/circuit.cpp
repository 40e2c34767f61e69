#include "solvers/safraless/latches/circuit.hpp"

#include "automata/letters.hpp"
#include "ltl/formula/order.hpp"

namespace veil::safraless {

Circuit::Circuit(ltl::Formula goal, const automata::Turns& turns)
    : monitor_(first_free_variable(dd::Manager(ltl::signal_order(goal)), turns),
               ltl::Monitor::Scope::computable),
      goal_(monitor_(goal)),
      manager_(monitor_.interleave(ltl::signal_order(goal))),
      first_free_(first_free_variable(manager_, turns)) {
  manager_.allow_reordering(true);
  automata::Letters letters(manager_);
  for (const auto& [latch, next] : monitor_.latches()) latches.push_back({latch, letters(next)});
}

dd::Variable Circuit::variable_above(std::optional<dd::Variable> anchor) {
  manager_.declare_above(first_free_, anchor);
  return first_free_++;
}

}  // namespace veil::safraless
