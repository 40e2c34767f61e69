#pragma once

#include <cstddef>
#include <vector>

#include "automata/automaton.hpp"
#include "automata/translate/compiler.hpp"
#include "ltl/formula/formula.hpp"
#include "problem/problem.hpp"

namespace veil::dpw {

/// A formula as a Boolean combination of languages that are determinized alone.
class Decomposition {
 public:
  explicit Decomposition(ltl::Formula formula) { skeleton_ = split(formula); }

  /// The languages to determinize. A language and its complement count as one.
  [[nodiscard]] const std::vector<ltl::Formula>& components() const { return components_; }
  /// A Boolean formula in which signal i stands for component i.
  [[nodiscard]] ltl::Formula skeleton() const { return skeleton_; }

 private:
  ltl::Formula split(ltl::Formula f);
  ltl::Formula skeleton_of(ltl::Formula f);
  ltl::Formula add_component(ltl::Formula f);

  ltl::Pool pool_;
  std::vector<ltl::Formula> components_;
  ltl::FormulaMap<ltl::Formula> skeletons_;
  ltl::Formula skeleton_;
};

/// Builds the DPWs of a problem's formulas, each once. Threads may share it.
class Determinizer {
 public:
  explicit Determinizer(const problem::Problem& problem);

  /// The reduced DPW of a formula. Throws runtime::TooLarge if it takes more than `max_states`.
  automata::Automaton dpw(const dd::Manager& manager, ltl::Formula formula, std::size_t max_states);

  /// Builds in parallel those DPWs that fit, for `dpw` to find. Tells which did.
  std::vector<bool> prepare(const std::vector<ltl::Formula>& formulas, std::size_t max_states);

  /// The automaton of a formula that is too large to build whole. It is that of the complement
  /// unless `formula` is its own `easier_side`.
  std::unique_ptr<automata::LazyAutomaton> lazy(const dd::Manager& manager, ltl::Formula formula);

  automata::Compiler& compiler() { return compiler_; }

 private:
  automata::Automaton build(ltl::Formula formula, const dd::Manager& manager,
                            std::size_t max_states);

  automata::Compiler compiler_;
  automata::AutomatonCache cache_;
  std::mutex mutex_;
  /// By formula, a number of states that its DPW is known to exceed.
  ltl::FormulaMap<std::size_t> exceeded_;
};

/// The formula or its negation, whichever has the NBW that is likely the easier to determinize.
ltl::Formula easier_side(ltl::Formula formula);

}  // namespace veil::dpw
