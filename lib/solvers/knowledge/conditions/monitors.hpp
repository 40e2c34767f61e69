#pragma once

#include <optional>
#include <vector>

#include "automata/letters.hpp"
#include "automata/translate/compiler.hpp"
#include "ltl/rewrite/monitor.hpp"

namespace veil::knowledge {

/// The latches that follow a computation, which start false: one for each past subformula, and the
/// bits of safety automata. A situation is a value for each. A step is a situation and a letter.
class Monitors {
 public:
  /// Only the given formulas and their Boolean combinations may be asked about. Variables from
  /// `first_free` on are no signals. The compiler must outlive it.
  Monitors(automata::Compiler& compiler, const std::vector<ltl::Formula>& formulas,
           dd::Variable first_free);

  [[nodiscard]] const dd::Manager& manager() const { return manager_; }
  /// Each latch with its next value.
  [[nodiscard]] const dd::Substitution& latches() const { return latches_; }
  [[nodiscard]] dd::Variable first_free() const { return first_free_; }

  /// The steps at which a formula holds that does not look ahead.
  dd::Diagram steps_of(ltl::Formula past) { return letters_(past_(past)); }
  /// The reduced NBW of a language, over steps.
  automata::Automaton buchi(ltl::Formula language);

  /// Adds latches that run a deterministic safety automaton. Returns the steps that it allows.
  dd::Diagram follow(const automata::Automaton& automaton);
  /// Adds latches that run an NBW. Returns, by state, the situations in which some run is there.
  std::vector<dd::Diagram> follow_runs(const automata::Automaton& nbw);
  /// Adds a latch for whether any step so far was outside `allowed`, and returns it. Once it is
  /// set, the latches from number `first` on are cleared, so that they tell no situations apart.
  dd::Diagram remember_failure(const dd::Diagram& allowed, std::size_t first);

  /// A new variable, right above another or else at the top.
  dd::Variable add_variable(std::optional<dd::Variable> anchor);

 private:
  /// The lowest of some variables, beside which a latch that reads them belongs.
  [[nodiscard]] std::optional<dd::Variable> lowest(const std::vector<dd::Variable>& set) const;

  automata::Compiler& compiler_;
  ltl::Monitor past_;
  dd::Manager manager_;
  automata::Letters letters_;
  dd::Substitution latches_;
  dd::Variable first_free_;
};

}  // namespace veil::knowledge
