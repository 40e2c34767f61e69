#pragma once

#include <optional>
#include <vector>

#include "automata/letters.hpp"
#include "automata/translate/compiler.hpp"
#include "check/listed/product.hpp"
#include "ltl/formula/lasso.hpp"

namespace veil::hiding {

/// Finds words that satisfy long conjunctions. A conjunct joins the product only once a word has
/// violated it, so a conflict among a few is found without the automata of the rest.
class WordSearch {
 public:
  struct Conjunct {
    ltl::Formula formula;
    ltl::SignalSet signals;
  };
  struct Conjunction {
    check::Intersection product;
    ltl::SignalSet signals;            ///< of the conjuncts that have joined, invariants aside
    std::vector<Conjunct> invariants;  ///< they are in the product from the start
    std::vector<Conjunct> deferred;
  };

  WordSearch(const automata::GivenAutomata& given, const dd::Manager& manager);

  [[nodiscard]] Conjunction any_word() const;
  /// Adds a formula to the product at once.
  void require(Conjunction& conjunction, ltl::Formula formula);
  /// Adds the conjuncts of a formula, for when they are needed.
  void defer(Conjunction& conjunction, ltl::Formula formula);
  /// Fixes the values of some signals to those of a word.
  void fix(Conjunction& conjunction, const ltl::Lasso& word, const ltl::SignalSet& signals) const;

  /// Looks for a word of the conjunction, and gives up at a product with over `max_arcs` arcs.
  check::ProductSearch find(Conjunction conjunction, std::size_t max_arcs);

  bool satisfies(const ltl::Lasso& word, ltl::Formula formula);

 private:
  /// Lets up to `count` conjuncts that the word violates join, and tells if there were any.
  bool add_violated(Conjunction& conjunction, const ltl::Lasso& word, std::size_t count);

  dd::Manager manager_;
  automata::Compiler compiler_;
  automata::Letters letters_;
  ltl::FormulaMap<check::Factor> factors_;
};

}  // namespace veil::hiding
