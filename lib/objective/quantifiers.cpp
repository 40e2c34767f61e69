#include "objective/quantifiers.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "objective/groups.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::objective {
namespace {

using ltl::Formula;
using ltl::Op;
using ltl::SignalSet;
using Formulas = std::vector<Formula>;

Formulas parts_of(Formula f) { return conjuncts(f, ltl::Guards::boolean); }

class Narrowing {
 public:
  explicit Narrowing(SignalSet hidden) : hidden_(std::move(hidden)) {}

  /// A formula equivalent to ∃hidden. body. It splits into cases up to `splits` times in a row.
  Formula project(Formula body, int splits) {
    runtime::checkpoint();
    const ltl::Polarity signs = polarity(body);
    const SignalSet present =
        base::set_intersection(hidden_, base::set_union(signs.positive, signs.negative));
    if (present.empty()) return body;

    // A formula that is monotone in a signal is easiest to satisfy with that signal constant.
    const SignalSet monotone =
        base::set_difference(present, base::set_intersection(signs.positive, signs.negative));
    ltl::Pool& pool = body.pool();
    if (!monotone.empty()) {
      return project(substitute(body,
                                [&](ltl::Signal signal) {
                                  return base::contains(monotone, signal)
                                             ? pool.constant(base::contains(signs.positive, signal))
                                             : pool.signal(signal);
                                }),
                     splits);
    }

    if (Formulas cases = parts_of(!body); cases.size() > 1) {
      for (Formula& f : cases) f = project(!f, splits);
      return pool.any_of(std::move(cases));
    }

    auto [outside, groups] = group_by(present, parts_of(body));
    if (!outside.empty() || groups.size() != 1) {
      for (const Formulas& group : groups) outside.push_back(project(pool.all_of(group), splits));
      return pool.all_of(outside);
    }
    if (splits > 0) {
      if (const auto split = split_cases(groups.front(), splits - 1)) return *split;
    }
    return exists(present, body);
  }

 private:
  [[nodiscard]] bool is_visible(Formula f) const {
    return base::set_intersection(signals_of(f), hidden_).empty();
  }

  /// Whether splitting this disjunct off as a case of its own would move a part of it out of the
  /// quantifier.
  [[nodiscard]] bool has_visible_part(Formula disjunct) const {
    const Formulas parts = parts_of(disjunct);
    return std::any_of(parts.begin(), parts.end(),
                       [&](Formula f) { return !f.is_boolean() && is_visible(f); });
  }

  /// Splits a projected conjunction by one of its disjunctions. For example, (A -> G) ∧ ψ is ¬A ∧ ψ
  /// or G ∧ ψ, and most of A and G usually speak of visible signals alone and so leave the
  /// quantifier.
  std::optional<Formula> split_cases(Formulas parts, int splits) {
    const auto disjunction = std::find_if(parts.begin(), parts.end(), [&](Formula f) {
      return f.is(Op::disjunction) && std::any_of(f.operands().begin(), f.operands().end(),
                                                  [&](Formula g) { return has_visible_part(g); });
    });
    if (disjunction == parts.end()) return std::nullopt;
    ltl::Pool& pool = disjunction->pool();
    Formulas visible;
    Formulas cases;
    for (const Formula negated : parts_of(!*disjunction)) {
      (is_visible(negated) ? visible : cases).push_back(!negated);
    }
    cases.push_back(pool.any_of(visible));
    for (Formula& f : cases) {
      *disjunction = f;
      f = project(pool.all_of(parts), splits);
    }
    return pool.any_of(std::move(cases));
  }

  SignalSet hidden_;
};

}  // namespace

Formula narrow_quantifiers(Formula formula) {
  if (formula.is_ltl() || is_automaton(formula)) return formula;
  if (formula.is(Op::forall)) return !narrow_quantifiers(!formula);
  Formulas operands = formula.operands();
  for (Formula& operand : operands) operand = narrow_quantifiers(operand);
  // Each split multiplies the number of projections. Two splits suffice for `A -> (B -> G)`.
  constexpr int max_splits = 2;
  if (formula.is(Op::exists)) {
    return Narrowing(bound_signals(formula)).project(operands[0], max_splits);
  }
  return with_operands(formula, std::move(operands));
}

}  // namespace veil::objective
