#include "objective/context.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "automata/letters.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::objective {
namespace {

using ltl::Formula;
using ltl::Op;
using Formulas = std::vector<Formula>;

/// What may be assumed of the word while a subformula is simplified.
struct Context {
  Formulas facts;         ///< a sorted set
  dd::Diagram invariant;  ///< of every letter
};

class Simplifier {
 public:
  explicit Simplifier(Formula formula) : manager_(ltl::signal_order(formula)), letters_(manager_) {}

  Formula operator()(Formula formula) { return under({{}, manager_.constant(true)}, formula); }

 private:
  Formula under(const Context& context, Formula f) {
    runtime::checkpoint();
    if (base::contains(context.facts, f)) return f.pool().constant(true);
    if (base::contains(context.facts, !f)) return f.pool().constant(false);
    if (f.is_boolean()) return f;
    if (f.is(Op::disjunction)) {
      return !conjunction_under(context, conjuncts(!f, ltl::Guards::boolean), !f);
    }
    if (const Formulas parts = conjuncts(f, ltl::Guards::boolean); parts.size() != 1) {
      return conjunction_under(context, parts, f);
    }
    ltl::FormulaMap<Formula> done;
    return context.invariant.is_true() ? f : on_letters(context.invariant, f, done);
  }

  /// Simplifies the conjuncts in three groups, each under the groups before it: invariants, then
  /// simple conjuncts, then disjunctions. The order ensures that no two conjuncts are each dropped
  /// because of the other.
  Formula conjunction_under(const Context& outer, Formulas parts, Formula whole) {
    const auto is_simple = [](Formula f) { return f.is_boolean() || !f.is(Op::disjunction); };
    const auto others = std::stable_partition(parts.begin(), parts.end(), ltl::is_invariant);
    const auto compound = std::stable_partition(others, parts.end(), is_simple);
    Context inner = outer;
    const auto simplify = [&](auto first, auto last) {
      Formulas facts(first, last);
      std::transform(first, last, first, [&](Formula f) { return under(inner, f); });
      facts.insert(facts.end(), first, last);
      inner.facts = base::set_union(inner.facts, base::sorted_set(std::move(facts)));
    };
    simplify(parts.begin(), others);
    std::for_each(parts.begin(), others, [&](Formula f) { assume_invariant(f, inner); });
    simplify(others, compound);
    simplify(compound, parts.end());
    return whole.pool().all_of(parts);
  }

  void assume_invariant(Formula f, Context& context) {
    // Any part of the invariant is sound to use, so leave out what would make it large.
    constexpr std::size_t max_nodes = 2000;
    if (!is_invariant(f)) return;
    const dd::Diagram stronger = context.invariant & letters_(f[0]);
    if (dd::node_count(stronger) <= max_nodes) context.invariant = stronger;
  }

  /// Replaces the Boolean subformulas that the invariant decides.
  Formula on_letters(const dd::Diagram& invariant, Formula f, ltl::FormulaMap<Formula>& done) {
    if (f.is_boolean()) {
      if (implies(invariant, letters_(f))) return f.pool().constant(true);
      return intersects(invariant, letters_(f)) ? f : f.pool().constant(false);
    }
    if (is_quantifier(f)) return f;
    if (const auto known = done.find(f); known != done.end()) return known->second;
    Formulas operands = f.operands();
    for (Formula& operand : operands) operand = on_letters(invariant, operand, done);
    return done[f] = with_operands(f, std::move(operands));
  }

  dd::Manager manager_;
  automata::Letters letters_;
};

}  // namespace

Formula simplify_in_context(Formula formula) { return Simplifier(formula)(formula); }

}  // namespace veil::objective
