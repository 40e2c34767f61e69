#include "hiding/shortcuts/word_search.hpp"

#include <algorithm>
#include <utility>

#include "automata/emptiness.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "ltl/rewrite/step_relations.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::hiding {

using ltl::Formula;

namespace {

/// The tableau of a relation between steps lists the sets of its obligations before any invariant
/// can rule them out. Beyond this many signals, latches are the quicker way.
constexpr std::size_t max_signals_ahead = 6;

/// The conjunction of a formula and the invariants on its own signals. Those keep its automaton
/// small: one that remembers n signals has n states, and not 2^n, if only one of them is ever true.
Formula in_context(Formula formula, const std::vector<WordSearch::Conjunct>& invariants) {
  const ltl::SignalSet signals = signals_of(formula);
  std::vector<Formula> parts{signals.size() > max_signals_ahead ? look_back(formula) : formula};
  for (const WordSearch::Conjunct& invariant : invariants) {
    if (base::is_subset(invariant.signals, signals)) parts.push_back(invariant.formula);
  }
  return formula.pool().all_of(parts);
}

}  // namespace

WordSearch::WordSearch(const automata::GivenAutomata& given, const dd::Manager& manager)
    : manager_(manager), compiler_(given), letters_(manager) {}

WordSearch::Conjunction WordSearch::any_word() const {
  return {{.invariant = manager_.constant(true)}};
}

void WordSearch::require(Conjunction& conjunction, Formula formula) {
  if (!factors_.contains(formula)) {
    factors_.emplace(formula, check::factor_of(compiler_.buchi(manager_, formula)));
  }
  conjunction.product.factors.push_back(factors_.at(formula));
  conjunction.signals = base::set_union(conjunction.signals, signals_of(formula));
}

void WordSearch::defer(Conjunction& conjunction, Formula formula) {
  for (const Formula conjunct : conjuncts(formula, ltl::Guards::boolean)) {
    if (is_invariant(conjunct)) {
      conjunction.product.invariant &= letters_(conjunct[0]);
      conjunction.invariants.push_back({conjunct, signals_of(conjunct)});
    } else {
      conjunction.deferred.push_back({conjunct, signals_of(conjunct)});
    }
  }
}

void WordSearch::fix(Conjunction& conjunction, const ltl::Lasso& word,
                     const ltl::SignalSet& signals) const {
  conjunction.product.factors.push_back(
      check::factor_of(automata::word_automaton(manager_, word, signals)));
}

check::ProductSearch WordSearch::find(Conjunction conjunction, std::size_t max_arcs) {
  // Later rounds add more violated conjuncts at once, since otherwise each of many conjuncts would
  // take a round of its own.
  for (std::size_t round = 0;; ++round) {
    check::ProductSearch search = check::find_word(conjunction.product, max_arcs);
    if (!search.word || !add_violated(conjunction, *search.word, 1 + round / 2)) return search;
  }
}

bool WordSearch::satisfies(const ltl::Lasso& word, Formula formula) {
  runtime::checkpoint();
  return formula.is_ltl() ? holds(formula, word)
                          : accepts(compiler_.buchi(manager_, formula), word);
}

bool WordSearch::add_violated(Conjunction& conjunction, const ltl::Lasso& word, std::size_t count) {
  // A conflict tends to be local, so the conjuncts with the fewest new signals come first.
  std::vector<std::pair<std::ptrdiff_t, std::size_t>> ranked;
  for (const Conjunct& conjunct : conjunction.deferred) {
    const auto is_new = [&](ltl::Signal s) { return !base::contains(conjunction.signals, s); };
    ranked.emplace_back(std::ranges::count_if(conjunct.signals, is_new), ranked.size());
  }
  std::ranges::sort(ranked);

  std::vector<Formula> violated;
  for (auto entry = ranked.begin(); entry != ranked.end() && violated.size() < count; ++entry) {
    const Formula conjunct = conjunction.deferred[entry->second].formula;
    if (!satisfies(word, conjunct)) violated.push_back(conjunct);
  }
  for (const Formula conjunct : violated) {
    require(conjunction, in_context(conjunct, conjunction.invariants));
    std::erase_if(conjunction.deferred, [&](const auto& d) { return d.formula == conjunct; });
  }
  return !violated.empty();
}

}  // namespace veil::hiding
