#include "solvers/dpw/components.hpp"

#include <algorithm>

#include "automata/operations.hpp"
#include "determinize/determinize.hpp"
#include "determinize/reduce.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::dpw {

using automata::Automaton;
using ltl::Formula;
using ltl::Op;

Formula Decomposition::add_component(Formula f) {
  if (f.is_true() || f.is_false()) return pool_.constant(f.is_true());
  const auto position = std::ranges::find(components_, f) - components_.begin();
  if (position == std::ssize(components_)) components_.push_back(f);
  return pool_.signal(static_cast<ltl::Signal>(position));
}

Formula Decomposition::split(Formula f) {
  if (f.is_true() || f.is_false()) return pool_.constant(f.is_true());
  if (const auto known = skeletons_.find(f); known != skeletons_.end()) return known->second;
  runtime::checkpoint();
  const Formula skeleton = skeleton_of(f);
  skeletons_[!f] = !skeleton;
  return skeletons_[f] = skeleton;
}

Formula Decomposition::skeleton_of(Formula f) {
  if (f.is_boolean()) return add_component(f);
  if (is_equivalence(f)) return pool_.make(f.op(), {split(f[0]), split(f[1])});
  const auto conjunction_of = [&](std::vector<Formula> parts) {
    // The invariant comes first, so that a product never tells apart the letters that it forbids.
    std::vector<Formula> skeletons;
    for (const Formula part : joined_conditions(std::move(parts))) {
      skeletons.push_back(is_invariant(part) ? add_component(part) : split(part));
    }
    return pool_.all_of(skeletons);
  };
  const auto parts = conjuncts(f, ltl::Guards::boolean);
  const auto cases = conjuncts(!f, ltl::Guards::boolean);
  if (f.is(Op::conjunction)) return conjunction_of(parts);
  if (f.is(Op::disjunction) || cases.size() > 1) return !conjunction_of(cases);
  if (parts.size() > 1) return conjunction_of(parts);
  const Formula simpler = f.is_ltl() ? simplify(f) : f;
  if (simpler != f) return split(simpler);
  if (const Formula looser = loosened(f); looser != f) return split(looser);
  if (const Formula looser = loosened(!f); looser != !f) return !split(looser);
  return add_component(f);
}

Formula easier_side(Formula formula) {
  if (formula.is(Op::forall) || formula.is(Op::not_automaton) || formula.is(Op::not_opaque))
    return !formula;
  // The NBW of a persistence formula is weak, and that of a co-safety formula ends in a sink.
  if (!formula.is_ltl() || formula.is_cosafety()) return formula;
  return formula.is_safety() || (formula.is_recurrence() && !formula.is_persistence()) ? !formula
                                                                                       : formula;
}

Determinizer::Determinizer(const problem::Problem& problem)
    : compiler_(problem.automata, determinize::complement_by_determinizing) {}

Automaton Determinizer::dpw(const dd::Manager& manager, Formula formula, std::size_t max_states) {
  const auto exceeded = [&](std::size_t proved) {
    const std::scoped_lock lock(mutex_);
    return exceeded_[formula] = std::max(exceeded_[formula], proved);
  };
  return cache_.get(manager, formula, [&] {
    try {
      if (max_states > exceeded(0)) return build(formula, manager, max_states);
    } catch (const runtime::TooLarge&) {
      exceeded(max_states);
    }
    throw runtime::TooLarge("the parity automaton has too many states");
  });
}

Automaton Determinizer::build(Formula formula, const dd::Manager& manager, std::size_t max_states) {
  const auto by_way_of = [&](Formula side, std::size_t most) {
    Automaton given{manager};
    if (is_automaton(side)) given = compiler_.given(manager, side, most);
    const Automaton dpw = is_automaton(side) && is_deterministic(given)
                              ? determinize::reduce_dpw(given)
                              : determinize::to_dpw(compiler_.buchi(manager, side), most);
    return side == formula ? dpw : determinize::reduce_dpw(dualize(dpw));
  };
  const Formula side = easier_side(formula);
  if (!formula.is_ltl() || side.is_persistence()) return by_way_of(side, max_states);

  // Either side may explode where the other does not, so they take turns under a rising limit.
  for (std::size_t most = std::min<std::size_t>(8, max_states);;
       most = most > max_states / 4 ? max_states : 4 * most) {
    for (const Formula attempt : {side, !side}) {
      try {
        return by_way_of(attempt, most);
      } catch (const runtime::TooLarge&) {
        if (most == max_states && attempt != side) throw;
      }
    }
  }
}

std::unique_ptr<automata::LazyAutomaton> Determinizer::lazy(const dd::Manager& manager,
                                                            Formula formula) {
  const Formula side = easier_side(formula);
  if (side.is(Op::opaque) && !side.has_past()) return compiler_.beliefs(manager, side);
  return std::make_unique<determinize::LazyDpw>(compiler_.buchi(manager, side));
}

std::vector<bool> Determinizer::prepare(const std::vector<Formula>& formulas,
                                        std::size_t max_states) {
  std::vector<char> fits(formulas.size(), 1);  // not bits, which threads could not set apart
  runtime::parallel_for(formulas.size(), [&](std::size_t i) {
    try {
      dpw(dd::Manager(ltl::signal_order(formulas[i])), formulas[i], max_states);
    } catch (const runtime::TooLarge&) {
      fits[i] = 0;
    }
  });
  return {fits.begin(), fits.end()};
}

}  // namespace veil::dpw
