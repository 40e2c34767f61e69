#include "symbolic/muller/condition.hpp"

#include "support/dd/inspect.hpp"

namespace veil::symbolic {

LatchAcceptance operator&(const LatchAcceptance& a, const LatchAcceptance& b) {
  return {a.steady & b.steady, a.condition & b.condition, a.accepted & b.accepted,
          a.rejected | b.rejected};
}

LatchAcceptance Colouring::constant(bool value) const {
  const dd::Diagram all = manager_.constant(value);
  return {all, conditions_.constant(true), all, !all};
}

LatchAcceptance Colouring::in_the_limit(const dd::Diagram& states) const {
  return {states, conditions_.constant(true), manager_.constant(false), manager_.constant(false)};
}

LatchAcceptance Colouring::parity(
    std::uint32_t least, const std::vector<std::pair<std::uint32_t, dd::Diagram>>& others) {
  std::vector<std::pair<std::uint32_t, Colour>> colours;
  colours.reserve(others.size());
  for (const auto& [priority, transitions] : others)
    colours.emplace_back(priority, colours_(transitions));
  LatchAcceptance acceptance = in_the_limit(manager_.constant(true));
  acceptance.condition = parity_condition(conditions_, least, colours);
  return acceptance;
}

LatchAcceptance Colouring::negate(const LatchAcceptance& acceptance) {
  const auto& [steady, condition, accepted, rejected] = acceptance;
  if (condition.is_true()) return {!steady, condition, rejected, accepted};
  return {manager_.constant(true), !coloured(acceptance), rejected, accepted};
}

LatchAcceptance Colouring::differ(const LatchAcceptance& a, const LatchAcceptance& b) {
  const dd::Diagram accepted = (a.accepted & b.rejected) | (a.rejected & b.accepted);
  const dd::Diagram rejected = (a.accepted & b.accepted) | (a.rejected & b.rejected);
  if (a.condition.is_true() && b.condition.is_true()) {
    return {a.steady ^ b.steady, a.condition, accepted, rejected};
  }
  const dd::Diagram first = coloured(a);
  return {manager_.constant(true), first ^ coloured(b), accepted, rejected};
}

MullerGame Colouring::game(model::System system, const LatchAcceptance& acceptance) {
  MullerCondition condition{.accepted = coloured(acceptance)};
  for (Colour colour = 0; colour < colours_.size(); ++colour) {
    condition.colours.push_back(colours_[colour]);
  }
  return {{std::move(system), {acceptance.accepted, acceptance.rejected}}, std::move(condition)};
}

/// The condition alone, with `steady` worked into its colours.
dd::Diagram Colouring::coloured(const LatchAcceptance& acceptance) {
  if (acceptance.steady.is_true()) return acceptance.condition;
  dd::Substitution masked;
  for (const Colour colour : dd::support(acceptance.condition)) {
    masked.emplace_back(colour,
                        conditions_.literal(colours_(colours_[colour] & acceptance.steady)));
  }
  const dd::Diagram condition = compose(acceptance.condition, masked);
  const bool accepts_no_colour = dd::evaluate(condition, {}) != 0;
  return accepts_no_colour ? condition - conditions_.literal(colours_(!acceptance.steady))
                           : condition;
}

}  // namespace veil::symbolic
