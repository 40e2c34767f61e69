#include "check/model_checker.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_set>
#include <utility>

#include "automata/operations.hpp"
#include "check/observer/safra_trees.hpp"
#include "check/symbolic/signal_order.hpp"
#include "check/symbolic/symbolic_product.hpp"
#include "ltl/formula/latch.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::Op;

/// Cases multiply, so beyond this many a disjunction is left to its automaton.
constexpr std::size_t max_cases = 16;

/// A listed automaton has a state for each value of the latches of its past operators.
constexpr std::size_t max_listed_latches = 6;
/// A listed automaton can be exponential in the number of temporal operators, and nothing bounds
/// its translation.
constexpr std::size_t max_listed_operators = 8;

/// A listed product that outgrows the machine by this much owes its size to the formula, whose
/// independent parts diagrams hold far better.
constexpr std::size_t max_arcs_per_edge = 16;
constexpr std::size_t max_further_arcs = 20'000;
/// With no more factors than this, a large product owes its size to determinization instead.
constexpr std::size_t max_few_factors = 6;

/// Formulas whose disjunction is f.
std::vector<Formula> cases_of(Formula f, ltl::Guards guards) {
  if (f.is_boolean()) return {f};
  if (f.is(Op::equivalence)) return {f[0] & f[1], (!f[0]) & (!f[1])};
  if (f.is(Op::difference)) return {f[0] & !f[1], (!f[0]) & f[1]};
  std::vector<Formula> cases = f.is(Op::disjunction) ? (!f).operands() : ltl::conjuncts(!f, guards);
  for (Formula& part : cases) part = !part;
  return cases;
}

/// Formulas whose conjunction is f, as a sorted set. Disjunctions stay whole: they become cases.
std::vector<Formula> conjuncts_of(Formula f) {
  std::vector<Formula> conjuncts;
  for (const Formula operand : ltl::operands_of(Op::conjunction, f)) {
    if (operand.is(Op::always)) {
      std::ranges::copy(ltl::conjuncts(operand, ltl::Guards::boolean),
                        std::back_inserter(conjuncts));
    } else if (!operand.is_true()) {
      conjuncts.push_back(operand);
    }
  }
  return base::sorted_set(std::move(conjuncts));
}

bool is_fairness(Formula f) { return f.is(Op::always) && is_invariant(!f[0]); }

bool needs_complement(Formula f) { return f.is(Op::not_automaton) || f.is(Op::forall); }

/// Whether more than `limit` subformulas are of a kind. A formula and its negation count once.
template <class Kind>
bool has_more_than(std::size_t limit, Kind is_of_kind, Formula formula) {
  std::unordered_set<Formula, base::Hash> seen;
  std::size_t count = 0;
  for (std::vector<Formula> pending{formula}; !pending.empty();) {
    const Formula f = pending.back();
    pending.pop_back();
    if (f.is_boolean() || seen.contains(!f) || !seen.insert(f).second) continue;
    if (is_of_kind(f) && ++count > limit) return true;
    pending.insert(pending.end(), f.operands().begin(), f.operands().end());
    if (is_latch(f))
      std::ranges::copy(latch_cone(f.is(Op::latch) ? f : !f), std::back_inserter(pending));
  }
  return false;
}

bool is_temporal_operator(Formula f) {
  return f.is_ltl() && !is_junction(f) && !is_equivalence(f) && !is_relation(f);
}

bool suits_diagrams(Formula f) {
  return has_many_latches(f) ||
         (f.is_ltl() && has_more_than(max_listed_operators, is_temporal_operator, f));
}

}  // namespace

bool has_many_latches(Formula formula) {
  return formula.has_past() && has_more_than(max_listed_latches, ltl::is_past_operator, formula);
}

ModelChecker::ModelChecker(const problem::Problem& problem, automata::Compiler& compiler,
                           machine::Controller machine, Formula assumed, ltl::SignalSet copies)
    : problem_(problem),
      compiler_(compiler),
      machine_(machine.gates() != nullptr ? machine.in_latches() : std::move(machine)),
      assumed_(conjuncts_of(assumed)),
      copies_(std::move(copies)),
      manager_(order_signals(problem, &machine_, copies_)),
      letters_(manager_) {
  if (machine_.is_listed()) listing_ = machine_.computations(manager_);
}

SymbolicModel& ModelChecker::symbolic() {
  if (!symbolic_) {
    symbolic_ = std::make_unique<SymbolicModel>(problem_, compiler_, &machine_, copies_);
  }
  return *symbolic_;
}

std::optional<ltl::Lasso> ModelChecker::find(Formula formula, const std::vector<Factor>& further) {
  return find_by_cases(formula, further, max_cases);
}

bool ModelChecker::is_ruled_out(const Formulas& conjuncts) const {
  return std::ranges::any_of(conjuncts, [&](Formula conjunct) {
    if (conjunct.is_false() || base::contains(assumed_, !conjunct)) return true;
    const auto known = impossible_.find(conjunct);
    return known != impossible_.end() && std::ranges::any_of(known->second, [&](const auto& part) {
             return base::is_subset(part, conjuncts);
           });
  });
}

std::optional<ltl::Lasso> ModelChecker::find_by_cases(Formula formula,
                                                      const std::vector<Factor>& further,
                                                      std::size_t spare_cases) {
  runtime::checkpoint();
  const Formulas conjuncts = conjuncts_of(formula);
  if (is_ruled_out(conjuncts)) return std::nullopt;

  // The widest disjunction is split. One with automata or quantifiers has no cheap factor, nor has
  // a very wide one.
  Formulas cases;
  Formula split;
  for (const Formula conjunct : conjuncts) {
    Formulas parts = cases_of(conjunct, spare_cases > 1 ? ltl::Guards::any : ltl::Guards::boolean);
    const bool is_worth_it = spare_cases > 1 && (listing_ || !is_streett_pair(conjunct));
    const bool may_split =
        is_worth_it || conjuncts.size() == 1 || !conjunct.is_ltl() || parts.size() > max_cases;
    if (may_split && parts.size() > std::max<std::size_t>(1, cases.size())) {
      cases = std::move(parts);
      split = conjunct;
    }
  }

  if (cases.empty()) {
    if (auto word = find_in_product(base::set_union(conjuncts, assumed_), further)) return word;
  } else {
    const Formula rest = formula.pool().all_of(base::set_difference(conjuncts, {split}));
    // Only cases that repeat nothing are free. Each would repeat a temporal guard that was
    // distributed, and splitting those again and again turns a sum of products into its dual.
    const bool are_free = rest.is_true() && cases == cases_of(split, ltl::Guards::boolean);
    const std::size_t share = are_free ? spare_cases : spare_cases / cases.size();
    for (const Formula part : cases) {
      if (auto word = find_by_cases(rest & part, further, share)) return word;
    }
  }
  if (further.empty() && !conjuncts.empty()) impossible_[conjuncts.back()].push_back(conjuncts);
  return std::nullopt;
}

std::optional<ltl::Lasso> ModelChecker::find_in_product(const Formulas& conjuncts,
                                                        const std::vector<Factor>& further) {
  if (auto search = search_listed(conjuncts, further)) return std::move(search->word);
  return search_symbolic(conjuncts, further);
}

std::optional<ProductSearch> ModelChecker::search_listed(const Formulas& conjuncts,
                                                         const std::vector<Factor>& further) {
  // The symbolic search would have to list a determinized automaton too, and the listed search
  // stops at the first cycle.
  const bool determinizes = !further.empty() || std::ranges::any_of(conjuncts, needs_complement);
  if (!listing_ || (outgrew_listing_ && !determinizes) ||
      std::ranges::any_of(conjuncts, suits_diagrams)) {
    return std::nullopt;
  }

  if (!machine_factor_) machine_factor_ = factor_of(*listing_);
  Intersection intersection{{*machine_factor_}, manager_.constant(true)};
  for (const Formula conjunct : conjuncts) {
    if (is_invariant(conjunct)) {
      intersection.invariant &= letters_(conjunct[0]);
    } else if (is_fairness(conjunct)) {
      intersection.fairness.push_back(letters_(conjunct[0][0]));
    } else {
      intersection.factors.push_back(factor(conjunct));
    }
  }
  for (const Factor& other : further) intersection.factors.push_back(transferred(other, manager_));

  const bool formulas_are_few = intersection.factors.size() <= max_few_factors;
  ProductSearch search =
      find_word(intersection, determinizes && formulas_are_few
                                  ? automata::any_size
                                  : max_arcs_per_edge * edge_count(*listing_) + max_further_arcs);
  explored_ += search.states;
  if (search.is_complete) return search;
  outgrew_listing_ = true;
  return std::nullopt;
}

std::optional<ltl::Lasso> ModelChecker::search_symbolic(Formulas conjuncts,
                                                        std::vector<Factor> factors) {
  for (const Formula conjunct : conjuncts) {
    if (needs_complement(conjunct)) factors.push_back(factor(conjunct));
  }
  std::erase_if(conjuncts, needs_complement);
  return find_computation(symbolic(), conjuncts, factors);
}

const Factor& ModelChecker::factor(Formula formula) {
  if (!factors_.contains(formula)) factors_.emplace(formula, make_factor(formula));
  return factors_.at(formula);
}

Factor ModelChecker::make_factor(Formula formula) {
  if (formula.is(Op::automaton)) return factor_of(compiler_.given(manager_, formula));
  if (formula.is(Op::not_automaton)) {
    const automata::Automaton given = compiler_.given(manager_, !formula);
    if (is_deterministic(given)) return factor_of(automata::dualize(given));
  }
  if (formula.is(Op::forall) && has_many_latches(formula)) {
    const TransitionSystem body = symbolic().testers().language(!formula);
    return unexplained_words(
        std::make_shared<Estimator>(symbolic(), body, Sight{signals_of(formula), {}}));
  }
  if (needs_complement(formula)) return complement_factor(compiler_.buchi(manager_, !formula));
  return factor_of(compiler_.buchi(manager_, formula));
}

}  // namespace veil::check
