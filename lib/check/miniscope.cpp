#include "check/miniscope.hpp"

#include <algorithm>

#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::SignalSet;

/// How deep a conjunction is distributed over disjunctions. Each case adds projections, and two
/// rounds reach the guarantees of `A -> (B -> G)`.
constexpr int max_distributions = 2;

std::vector<Formula> conjuncts_of(Formula f) { return conjuncts(f, ltl::Guards::boolean); }

/// Separates the conjuncts that are linked to the signals of `links`. Only the signals of `through`
/// link two conjuncts.
Separation separate_by(Formula formula, SignalSet links, const SignalSet& through) {
  std::vector<Formula> linked;
  std::vector<Formula> rest = conjuncts_of(formula);
  const auto moves_over = [&](Formula f) {
    const SignalSet own = base::set_intersection(signals_of(f), through);
    if (base::set_intersection(own, links).empty()) return false;
    links = base::set_union(links, own);
    linked.push_back(f);
    return true;
  };
  while (std::erase_if(rest, moves_over) > 0) runtime::checkpoint();
  return {formula.pool().all_of(linked), formula.pool().all_of(rest)};
}

bool is_free_of(const SignalSet& bound, Formula f) {
  return base::set_intersection(signals_of(f), bound).empty();
}

/// Whether a temporal part of a disjunction could leave the quantifier, in a case of its own.
bool is_worth_cases(const SignalSet& bound, Formula f) {
  const auto can_leave = [&](Formula g) { return !g.is_boolean() && is_free_of(bound, g); };
  return f.is(ltl::Op::disjunction) && std::ranges::any_of(f.operands(), [&](Formula option) {
           return std::ranges::any_of(conjuncts_of(option), can_leave);
         });
}

/// ∃bound. body. It may distribute a conjunction over a disjunction `depth` times.
Formula project(SignalSet bound, Formula body, int depth) {
  runtime::checkpoint();
  ltl::Pool& pool = body.pool();
  const ltl::Polarity signs = polarity(body);
  bound = base::set_intersection(bound, signals_of(body));
  if (bound.empty()) return body;
  const Formula monotone_fixed = substitute(body, [&](ltl::Signal signal) {
    const bool positive = base::contains(signs.positive, signal);
    const bool stays =
        !base::contains(bound, signal) || positive == base::contains(signs.negative, signal);
    return stays ? pool.signal(signal) : pool.constant(positive);
  });
  if (monotone_fixed != body) return project(bound, monotone_fixed, depth);

  std::vector<Formula> cases = conjuncts_of(!body);
  if (cases.size() > 1) {
    for (Formula& f : cases) f = project(bound, !f, depth);
    return pool.any_of(cases);
  }

  const auto [linked, rest] = separate_by(body, {bound.front()}, bound);
  if (!rest.is_true()) return project(bound, linked, depth) & project(bound, rest, depth);

  std::vector<Formula> parts = conjuncts_of(body);
  const auto split =
      std::ranges::find_if(parts, [&](Formula f) { return is_worth_cases(bound, f); });
  if (depth == 0 || split == parts.end()) return exists(bound, body);
  // The options without bound signals share one projection, that of the other conjuncts.
  std::vector<Formula> free;
  cases.clear();
  for (const Formula negation : conjuncts_of(!*split)) {
    (is_free_of(bound, negation) ? free : cases).push_back(!negation);
  }
  cases.push_back(pool.any_of(free));
  for (Formula& f : cases) {
    *split = f;
    f = project(bound, pool.all_of(parts), depth - 1);
  }
  return pool.any_of(cases);
}

}  // namespace

Formula miniscope(Formula formula) {
  if (formula.is_ltl() || is_automaton(formula)) return formula;
  if (formula.is(ltl::Op::forall)) return !miniscope(!formula);
  std::vector<Formula> operands = formula.operands();
  for (Formula& operand : operands) operand = miniscope(operand);
  return formula.is(ltl::Op::exists)
             ? project(bound_signals(formula), operands[0], max_distributions)
             : with_operands(formula, operands);
}

Separation separate(Formula formula, Formula subject) {
  return separate_by(formula, signals_of(subject), signals_of(formula));
}

}  // namespace veil::check
