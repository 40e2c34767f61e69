#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include "automata/automaton.hpp"
#include "automata/complement.hpp"
#include "ltl/formula/formula.hpp"

namespace veil::automata {

/// Automata by the formula that they accept. Threads may share it.
class AutomatonCache {
 public:
  /// The stored automaton of `formula` in `manager`, or else what `build` returns, which is stored.
  Automaton get(const dd::Manager& manager, ltl::Formula formula,
                const std::function<Automaton()>& build);

 private:
  std::mutex mutex_;
  ltl::FormulaMap<std::shared_ptr<const StoredAutomaton>> stored_;
};

/// Builds the NBWs of formulas, each once. Threads may share it.
class Compiler {
 public:
  /// From an NBW to an NBW of its complement: the one step in which the pipelines differ.
  using Complement = std::function<Automaton(const Automaton&)>;

  /// `given` are the automata that the leaves of formulas name.
  explicit Compiler(GivenAutomata given, Complement complement = automata::complement);

  /// A reduced NBW for any formula, with automata and quantifiers too.
  Automaton buchi(const dd::Manager& manager, ltl::Formula formula);

  /// The parity automaton of a leaf, over its arguments; for a negated leaf, that of the plain one.
  /// Throws runtime::TooLarge if an Opacity takes over `max_states`.
  Automaton given(const dd::Manager& manager, ltl::Formula leaf, std::size_t max_states = any_size);
  /// The same for an Opacity over Boolean arguments, as far as it is asked for.
  std::unique_ptr<LazyAutomaton> beliefs(const dd::Manager& manager, ltl::Formula leaf);

 private:
  Automaton build(const dd::Manager& manager, ltl::Formula formula);
  Automaton build_junction(const dd::Manager& manager, ltl::Formula junction);

  GivenAutomata given_;
  Complement complement_;
  AutomatonCache cache_;
};

}  // namespace veil::automata
