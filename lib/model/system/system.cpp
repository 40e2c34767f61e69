#include "model/system/system.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "ltl/formula/order.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"

namespace veil::model {

System::System(const std::vector<ltl::Formula>& formulas, automata::Turns turns, Order order,
               dd::Variable first_free)
    : turns(std::move(turns)),
      first_free_(first_free),
      past_(first_free),
      manager_(ltl::signal_order(formulas)),
      letters_(manager_) {
  past_ = ltl::Monitor(this->first_free(), ltl::Monitor::Scope::computable);
  for (const ltl::Formula formula : formulas) past_(formula);
  manager_ = dd::Manager(past_.interleave(manager_.order()));
  if (order == Order::dynamic) manager_.allow_reordering(true);
  letters_ = automata::Letters(manager_);
  // Its own cache lets the parts of the next-state functions go, which would slow the sifting.
  automata::Letters letters(manager_);
  for (const auto& [latch, next] : past_.latches()) {
    latches.push_back({latch, letters(next)});
    // A relation between steps compares a signal with its copy, so the two stay together.
    if (is_literal(next)) manager_.tie(latch, next.index());
  }
}

dd::Variable System::first_free() const {
  return std::max(first_free_, first_free_variable(manager_, turns));
}

dd::Substitution System::step() const {
  dd::Substitution step;
  for (const Latch& latch : latches) step.emplace_back(latch.variable, latch.next);
  return step;
}

dd::Substitution System::cone_of_influence(std::vector<dd::Diagram> diagrams) const {
  dd::Substitution cone;
  dd::Substitution outside = step();
  while (!diagrams.empty()) {
    const std::vector<dd::Variable> support = dd::support(diagrams.back());
    diagrams.pop_back();
    std::erase_if(outside, [&](const auto& latch) {
      if (!base::contains(support, latch.first)) return false;
      cone.push_back(latch);
      diagrams.push_back(latch.second);
      return true;
    });
  }
  std::ranges::sort(cone, {}, [&](const auto& latch) { return manager_.declare(latch.first); });
  return cone;
}

ltl::Formula System::without_past(ltl::Formula formula) {
  [[maybe_unused]] const std::size_t known = past_.latches().size();
  const ltl::Formula present = past_(formula);
  assert(past_.latches().size() == known && "a past operator that the system does not follow");
  return present;
}

dd::Variable System::add_variable(std::optional<dd::Variable> anchor) {
  const dd::Variable variable = first_free();
  manager_.declare_above(variable, anchor);
  return variable;
}

dd::Diagram System::remember(const dd::Diagram& transitions) {
  dd::Diagram risen = manager_.literal(add_variable(std::nullopt));
  latches.push_back({risen.variable(), risen | transitions});
  return risen;
}

}  // namespace veil::model
