#include "ltl/rewrite/rewrite.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "ltl/rewrite/implication.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {
namespace {

using Formulas = std::vector<Formula>;

bool is_prefix_independent(Formula f) { return f.is_eventual() && f.is_universal(); }
bool is_eventually_always(Formula f) { return f.is(Op::eventually) && f[0].is(Op::always); }

/// Moves the formulas with a property out of the list.
template <class Property>
Formulas extract(Formulas& formulas, Property property) {
  const auto first = std::stable_partition(formulas.begin(), formulas.end(),
                                           [&](Formula f) { return !property(f); });
  Formulas taken(first, formulas.end());
  formulas.erase(first, formulas.end());
  return taken;
}

/// Each rule is written for one operator of a dual pair, and reaches the other through negation.
class Rewriter {
 public:
  explicit Rewriter(Pool& pool) : pool_(pool) {}

  Formula operator()(Formula f) {
    if (f.is_boolean() || is_automaton(f)) return f;
    if (const auto known = done_.find(f); known != done_.end()) return known->second;
    runtime::checkpoint();
    Formulas operands = f.operands();
    for (Formula& operand : operands) operand = (*this)(operand);
    const Formula rebuilt = with_operands(f, std::move(operands));
    Formula result = at_root(rebuilt);
    if (result == rebuilt) result = !at_root(!rebuilt);
    if (result != rebuilt) result = (*this)(result);
    done_[!f] = !result;
    return done_[f] = result;
  }

 private:
  Formula at_root(Formula f) {
    switch (f.op()) {
      case Op::conjunction:
        return f.is_boolean() ? f : conjunction(f.operands());
      case Op::eventually:
        return eventuality(f);
      case Op::until:
      case Op::weak_until:
        return waiting(f);
      default:
        return f;
    }
  }

  Formula conjunction(Formulas operands) {
    // F G a ∧ F G b is F G (a ∧ b): one guess instead of two.
    Formulas stable = extract(operands, is_eventually_always);
    for (Formula& f : stable) f = f[0][0];
    operands.push_back(eventually(always(pool_.all_of(stable))));

    // (a U b) ∨ G a is a W b, here in its negation.
    for (Formula& f : operands) {
      if (!f.is(Op::release)) continue;
      const auto goal = std::find(operands.begin(), operands.end(), eventually(f[0]));
      if (goal == operands.end()) continue;
      f = strong_release(f[0], f[1]);
      *goal = pool_.constant(true);
    }

    // The comparison is quadratic, and long conjunctions are split before translation.
    constexpr std::size_t max_compared = 24;
    if (operands.size() > max_compared) return pool_.all_of(operands);
    for (Formula& f : operands) {
      for (const Formula& other : operands) {
        if (&other == &f || (f.is_boolean() && other.is_boolean())) continue;
        if (entails_(other, !f)) return pool_.constant(false);
        if (entails_(other, f)) f = pool_.constant(true);
      }
    }
    return pool_.all_of(operands);
  }

  Formula eventuality(Formula f) {
    const Formula goal = f[0];
    switch (goal.op()) {
      case Op::next:
        return next(eventually(goal[0]));
      case Op::until:
        return eventually(goal[1]);
      case Op::strong_release:
        return eventually(goal[0] & goal[1]);
      case Op::always:
        return persistence(goal[0]);
      case Op::conjunction: {
        Formulas rest = goal.operands();
        const Formula outside = pool_.all_of(extract(rest, is_prefix_independent));
        return outside & eventually(pool_.all_of(rest));
      }
      case Op::disjunction: {
        Formulas rest = goal.operands();
        const Formula outside =
            pool_.any_of(extract(rest, [](Formula g) { return g.is_eventual(); }));
        return outside | eventually(pool_.any_of(rest));
      }
      default:
        return f;
    }
  }

  /// F G `body`, in which only the limit matters.
  Formula persistence(Formula body) {
    const auto finally = [](Formula g) { return eventually(always(g)); };
    if (body.is(Op::release)) return finally(body[1]);
    if (body.is(Op::weak_until)) return finally(body[0] | body[1]);
    if (body.is(Op::disjunction)) {
      // A universal disjunct stays true once it is, so it holds in the limit or never.
      Formulas rest = body.operands();
      const Formula lasting =
          pool_.any_of(extract(rest, [](Formula g) { return g.is_universal(); }));
      return eventually(lasting) | finally(pool_.any_of(rest));
    }
    Formulas parts = operands_of(Op::conjunction, body);
    for (Formula& part : parts) {
      if (part.is(Op::next) || part.is(Op::always)) part = part[0];
    }
    return finally(pool_.all_of(parts));
  }

  Formula waiting(Formula f) {
    const Formula a = f[0];
    const Formula b = f[1];
    if (entails_(a, b)) return b;
    if (entails_(!b, a)) return f.is(Op::until) ? eventually(b) : pool_.constant(true);
    if (a.is(Op::next) && b.is(Op::next)) return next(with_operands(f, {a[0], b[0]}));
    if (a.is_universal()) return b | (f.is(Op::until) ? a & eventually(b) : a);
    if (b.is(f.op()) && entails_(a, b[0])) return b;
    if (a.is(f.op()) && a[1] == b) return a;
    return f;
  }

  Pool& pool_;
  FormulaMap<Formula> done_;
  ImplicationTest entails_;
};

class Splitter {
 public:
  explicit Splitter(Guards guards) : guards_(guards) {}

  const Formulas& operator()(Formula f) {
    if (const auto known = done_.find(f); known != done_.end()) return known->second;
    runtime::checkpoint();
    Formulas parts = split(f);
    return done_[f] = base::sorted_set(std::move(parts));
  }

 private:
  Formulas split(Formula f) {
    Formulas parts;
    if (f.is(Op::conjunction)) {
      for (const Formula operand : f.operands()) {
        const Formulas& inner = (*this)(operand);
        parts.insert(parts.end(), inner.begin(), inner.end());
      }
    } else if (f.is(Op::always) ||
               (f.is(Op::next) && (guards_ == Guards::any || !f[0].is_boolean()))) {
      for (const Formula part : (*this)(f[0])) parts.push_back(with_operands(f, {part}));
    } else if (const auto position = widest_disjunct(f)) {
      Formulas disjuncts = f.operands();
      for (const Formula part : (*this)(f[*position])) {
        disjuncts[*position] = part;
        parts.push_back(f.pool().any_of(disjuncts));
      }
    } else if (!f.is_true()) {
      parts.push_back(f);
    }
    return parts;
  }

  /// The disjunct that splits into the most parts, if f is a disjunction that may be distributed.
  std::optional<std::size_t> widest_disjunct(Formula f) {
    if (!f.is(Op::disjunction)) return std::nullopt;
    const auto temporal = std::count_if(f.operands().begin(), f.operands().end(),
                                        [](Formula g) { return !g.is_boolean(); });
    if (guards_ == Guards::boolean && temporal != 1) return std::nullopt;
    std::optional<std::size_t> best;
    std::size_t most = 1;
    for (std::size_t i = 0; i < f.operands().size(); ++i) {
      const std::size_t count = f[i].is_boolean() && temporal > 0 ? 1 : (*this)(f[i]).size();
      if (count > most) {
        most = count;
        best = i;
      }
    }
    return best;
  }

  Guards guards_;
  FormulaMap<Formulas> done_;
};

/// A deterministic automaton may need a state for each set of the operators that wait side by side.
constexpr std::size_t max_waiting_operators = 5;

/// The disjuncts, and the conjuncts of those, that look arbitrarily far ahead.
std::size_t count_waiting(Formula disjunction) {
  std::size_t count = 0;
  for (const Formula disjunct : disjunction.operands()) {
    count += std::ranges::count_if(operands_of(Op::conjunction, disjunct), [](Formula g) {
      return g.op() >= Op::eventually && g.op() <= Op::strong_release;
    });
  }
  return count;
}

}  // namespace

Formula simplify(Formula f) { return Rewriter(f.pool())(f); }

std::vector<Formula> conjuncts(Formula f, Guards guards) { return Splitter(guards)(f); }

std::vector<Formula> joined_conditions(std::vector<Formula> conjuncts) {
  std::map<std::uint32_t, Formulas> by_step;
  Formulas joined;
  if (Formulas invariants = extract(conjuncts, is_invariant); !invariants.empty()) {
    for (Formula& invariant : invariants) invariant = invariant[0];
    joined.push_back(always(invariants.front().pool().all_of(invariants)));
  }
  std::erase_if(conjuncts, [&](Formula part) {
    std::uint32_t step = 0;
    for (; part.is(Op::next); part = part[0]) ++step;
    if (part.is_boolean()) by_step[step].push_back(part);
    return part.is_boolean();
  });
  for (const auto& [step, conditions] : by_step) {
    joined.push_back(next(conditions.front().pool().all_of(conditions), step));
  }
  joined.insert(joined.end(), conjuncts.begin(), conjuncts.end());
  return joined;
}

Formula loosened(Formula f) {
  if (!f.is(Op::always) || !f[0].is(Op::disjunction)) return f;
  if (count_waiting(f[0]) <= max_waiting_operators) return f;
  Pool& pool = f.pool();
  if (const Formulas parts = conjuncts(f); parts.size() > 1) return pool.all_of(parts);

  // The eventual disjuncts fail from some step on, if at all. A universal one that holds at that
  // step holds from then on, so the same one serves for all steps.
  Formulas options = f[0].operands();
  const Formula excuse = pool.any_of(extract(options, [](Formula g) { return g.is_eventual(); }));
  if (!std::ranges::all_of(options, &Formula::is_universal) || options.empty()) return f;
  for (Formula& option : options) option = always(excuse | option);
  return pool.any_of(options);
}

Formula factor_guards(Formula f) {
  std::map<Formula, std::size_t> uses;
  Formulas others = operands_of(Op::conjunction, f);
  for (const Formula part : others) {
    for (const Formula disjunct : operands_of(Op::disjunction, part)) ++uses[disjunct];
  }
  const auto most = std::max_element(uses.begin(), uses.end(),
                                     [](auto& a, auto& b) { return a.second < b.second; });
  if (most->second < 2) return f;
  runtime::checkpoint();

  Pool& pool = f.pool();
  Formulas guarded = extract(others, [&](Formula part) {
    return base::contains(operands_of(Op::disjunction, part), most->first);
  });
  Formulas common = operands_of(Op::disjunction, guarded.front());
  for (const Formula part : guarded) {
    common = base::set_intersection(common, operands_of(Op::disjunction, part));
  }
  for (Formula& part : guarded) {
    part = pool.any_of(base::set_difference(operands_of(Op::disjunction, part), common));
  }
  return (pool.any_of(common) | factor_guards(pool.all_of(guarded))) &
         factor_guards(pool.all_of(others));
}

}  // namespace veil::ltl
