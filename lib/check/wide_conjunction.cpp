#include "check/wide_conjunction.hpp"

#include <algorithm>
#include <utility>

#include "automata/emptiness.hpp"
#include "check/trace.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::Op;
using Formulas = std::vector<Formula>;

/// An option of a disjunction with more conjuncts than this is worth a refinement of its own.
constexpr std::size_t max_narrow_conjuncts = 3;

Formulas conjuncts_of(Formula f) { return ltl::conjuncts(f, ltl::Guards::boolean); }

/// Formulas whose disjunction is f: each wide option, and all others together.
Formulas branches_of(Formula f) {
  if (f.is_boolean()) return {f};
  Formulas options = operands_of(Op::disjunction, f);
  if (is_equivalence(f)) {
    const Formula other = f.is(Op::equivalence) ? f[1] : !f[1];
    options = {f[0] & other, (!f[0]) & (!other)};
  }
  Formulas narrow;
  Formulas branches;
  for (const Formula option : options) {
    (conjuncts_of(option).size() > max_narrow_conjuncts ? branches : narrow).push_back(option);
  }
  if (branches.empty()) return {f};
  if (!narrow.empty()) branches.push_back(f.pool().any_of(narrow));
  return branches;
}

bool accepts(const Factor& factor, const ltl::Lasso& word) {
  const Factor spelled = factor_of(automata::word_automaton(factor.manager, word, factor.signals));
  return find_word({{spelled, factor}, factor.manager.constant(true)}).word.has_value();
}

class Refinement {
 public:
  Refinement(ModelChecker& checker, std::vector<std::function<Factor()>> further)
      : checker_(checker), further_(std::move(further)) {}

  /// `active` takes part in the search, and the sorted set `pending` does not yet.
  std::optional<ltl::Lasso> find(Formula active, Formulas pending) {
    for (std::size_t batch = 1;; batch += batch / 2 + 1) {
      std::optional<ltl::Lasso> word = checker_.find(active, active_factors_);
      if (!word) return std::nullopt;
      const Formulas chosen = choose(violated(pending, *word), batch);
      if (chosen.empty() && !activate_factor(*word)) return word;
      pending = base::set_difference(pending, chosen);
      if (chosen.size() == 1 && is_wide(chosen.front())) {
        return find_in_branches(active, pending, chosen.front());
      }
      active = active & active.pool().all_of(chosen);
    }
  }

 private:
  static bool is_wide(Formula f) { return branches_of(f) != Formulas{f}; }

  std::optional<ltl::Lasso> find_in_branches(Formula active, const Formulas& pending,
                                             Formula wide) {
    for (const Formula branch : branches_of(wide)) {
      if (auto word = find(active, base::set_union(pending, conjuncts_of(branch)))) return word;
    }
    return std::nullopt;
  }

  [[nodiscard]] Formulas violated(Formulas conjuncts, const ltl::Lasso& word) const {
    std::erase_if(conjuncts, [&](Formula f) {
      runtime::checkpoint();
      return satisfies(checker_.problem(), f, word);
    });
    return conjuncts;
  }

  /// All that need no state, or else `batch` from all over the list, as neighbours tend to be of
  /// one kind. A wide disjunction splits the search, so it comes last and alone.
  static Formulas choose(const Formulas& violated, std::size_t batch) {
    Formulas stateless;
    Formulas narrow;
    for (const Formula f : violated) {
      if (f.is_boolean() || is_invariant(f)) stateless.push_back(f);
      if (!is_wide(f)) narrow.push_back(f);
    }
    if (narrow.empty()) return violated.empty() ? Formulas() : Formulas{violated.front()};
    Formulas spread;
    for (std::size_t i = 0; i < std::min(batch, narrow.size()); ++i) {
      spread.push_back(narrow[i * narrow.size() / std::min(batch, narrow.size())]);
    }
    return stateless.empty() ? spread : stateless;
  }

  /// Adds a further factor that rejects the word, if there is one.
  bool activate_factor(const ltl::Lasso& word) {
    for (std::size_t i = 0; i < further_.size(); ++i) {
      if (i == made_.size()) made_.push_back(further_[i]());
      if (accepts(made_[i], word)) continue;
      active_factors_.push_back(made_[i]);
      return true;
    }
    return false;
  }

  ModelChecker& checker_;
  std::vector<std::function<Factor()>> further_;
  std::vector<Factor> made_;
  std::vector<Factor> active_factors_;
};

}  // namespace

std::optional<ltl::Lasso> find_by_refinement(ModelChecker& checker, Formula formula,
                                             std::vector<std::function<Factor()>> further) {
  return Refinement(checker, std::move(further))
      .find(formula.pool().constant(true), conjuncts_of(formula));
}

}  // namespace veil::check
