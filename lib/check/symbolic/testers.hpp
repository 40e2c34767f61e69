#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>

#include "automata/letters.hpp"
#include "automata/translate/compiler.hpp"
#include "check/symbolic/state_space.hpp"

namespace veil::check {

/// A formula as a set of steps. On a fair path of `system`, the formula holds wherever the path
/// takes one of them; and each word has a fair path that takes one wherever the formula holds.
struct Test {
  dd::Diagram steps;
  TransitionSystem system;
};

/// Turns formulas into systems of linear size: the symbolic tableau of [CGH97], with one bit for
/// each temporal subformula. A bit of a past operator remembers. One of a future operator is a
/// promise that the formula holds, and promises nothing while it is false.
class Testers {
 public:
  /// The space and the compiler must outlive this object.
  Testers(StateSpace& space, automata::Compiler& compiler);

  /// A system whose fair paths spell the words that satisfy the formula. It may have automata, and
  /// quantifiers that are not nested.
  TransitionSystem language(ltl::Formula formula);

  /// The test of an LTL formula. Its system reads all variables that its steps do.
  Test watch(ltl::Formula formula);

  /// Whether a formula has its tester already.
  [[nodiscard]] bool has(ltl::Formula formula) const { return tests_.contains(formula); }
  /// Offers a component whose one bit starts false and then has the last value of a signal. It
  /// serves as the tester of `Y signal`, so that no two bits always agree.
  void offer_copy(ltl::Formula signal, std::uint32_t component);

 private:
  /// A system that makes the formula hold at step 0 if `guard` holds. The guard must not change
  /// along a path.
  const TransitionSystem& require(ltl::Formula formula, const dd::Diagram& guard);
  TransitionSystem build(ltl::Formula formula, const dd::Diagram& guard);
  TransitionSystem require_any(const std::vector<ltl::Formula>& options, const dd::Diagram& guard);
  TransitionSystem require_always(ltl::Formula body, const dd::Diagram& guard);
  TransitionSystem require_at(const Test& when, ltl::Formula formula, const dd::Diagram& guard);
  const Test& first_step();
  /// The body of a quantifier, with new variables of the letter for the bound signals.
  ltl::Formula instantiate(ltl::Formula quantifier);

  const Test& test(ltl::Formula formula);
  Test compute(ltl::Formula formula);
  Test test_junction(ltl::Formula junction);
  Test test_relation(ltl::Formula atom);
  Test test_latch(ltl::Formula latch);
  Test test_next(ltl::Formula operand);
  Test test_future(ltl::Formula formula);
  Test test_past(ltl::Formula formula);

  [[nodiscard]] dd::Diagram literal(dd::Variable variable) const;
  [[nodiscard]] dd::Diagram truth() const;

  StateSpace& space_;
  automata::Compiler& compiler_;
  automata::Letters letters_;
  std::optional<Test> first_step_;
  ltl::FormulaMap<Test> tests_;
  ltl::FormulaMap<Test> promises_;  ///< that the formula holds at the next step
  ltl::FormulaMap<std::uint32_t> readers_;
  /// The bit of each latch of a circuit, and the components that give it its next value.
  ltl::FormulaMap<std::pair<StateBit, TransitionSystem>> circuit_latches_;
  std::unordered_map<std::pair<ltl::Formula, dd::Diagram>, TransitionSystem, base::Hash> required_;
};

}  // namespace veil::check
