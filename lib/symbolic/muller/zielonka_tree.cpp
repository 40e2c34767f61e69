#include "symbolic/muller/zielonka_tree.hpp"

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"

namespace veil::symbolic {

using automata::Player;

dd::Diagram parity_condition(const dd::Manager& manager, std::uint32_t least,
                             const std::vector<std::pair<std::uint32_t, Colour>>& others) {
  dd::Diagram condition = manager.constant(least % 2 == 0);
  for (const auto& [priority, colour] : others) {
    condition = ite(manager.literal(colour), manager.constant(priority % 2 == 0), condition);
  }
  return condition;
}

ZielonkaNode& ZielonkaNode::of(Forest& forest, const dd::Diagram& condition,
                               const Colours& available) {
  dd::Cube absent;
  for (const Colour colour : base::set_difference(dd::support(condition), available)) {
    absent.push_back({colour, false});
  }
  const dd::Diagram restricted = restrict_to(condition, condition.manager().cube(absent));
  return forest.try_emplace(restricted, forest, restricted).first->second;
}

ZielonkaNode::ZielonkaNode(Forest& forest, dd::Diagram condition)
    : forest_(forest),
      condition_(std::move(condition)),
      colours_(dd::support(condition_)),
      winner_(dd::evaluate(condition_, colours_) != 0 ? Player::system : Player::environment),
      uncovered_(winner_ == Player::system ? !condition_ : condition_) {}

const ZielonkaNode::Branch* ZielonkaNode::branch(std::size_t index) {
  const dd::Manager manager = condition_.manager();
  while (branches_.size() <= index && !uncovered_.is_false()) {
    // The path through the diagram that sets each colour where it can gives a maximal set of
    // colours.
    Colours escapes;
    dd::Diagram some_escape = manager.constant(false);
    for (dd::Diagram node = uncovered_; !node.is_terminal();
         node = node.high().is_false() ? node.low() : node.high()) {
      if (!node.high().is_false()) continue;
      escapes.push_back(node.variable());
      some_escape |= manager.literal(node.variable());
    }
    uncovered_ &= some_escape;
    escapes = base::sorted_set(std::move(escapes));
    branches_.push_back(
        {escapes, &of(forest_, condition_, base::set_difference(colours_, escapes))});
  }
  return index < branches_.size() ? &branches_[index] : nullptr;
}

}  // namespace veil::symbolic
