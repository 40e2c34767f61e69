#include "check/symbolic/late_relations.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "ltl/rewrite/rewrite.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::Op;

/// A few guesses cost less than the bit that tells step 0 from the others, which every relation
/// reads.
constexpr std::size_t least_saved_bits = 8;

/// Moves a formula without past operators one step later.
class Delay {
 public:
  /// The formula that holds at step t + 1 just if f holds at step t.
  Formula operator()(Formula f) {
    if (f.is(Op::not_signal)) return !(*this)(!f);
    if (f.is(Op::signal)) return *remembered.insert(yesterday(f)).first;
    if (f.is(Op::next)) return (*guessed.insert(f).first)[0];
    if (const auto known = done_.find(f); known != done_.end()) return known->second;
    runtime::checkpoint();
    std::vector<Formula> operands = f.operands();
    for (Formula& operand : operands) operand = (*this)(operand);
    return done_[f] = with_operands(f, std::move(operands));
  }

  std::set<Formula> guessed;     ///< the subformulas `X f` that have gone
  std::set<Formula> remembered;  ///< the subformulas `Y signal` that have come

 private:
  ltl::FormulaMap<Formula> done_;
};

/// Whether no finite prefix of a word matters to f.
bool is_about_the_limit(Formula f) {
  if (is_junction(f)) return std::ranges::all_of(f.operands(), is_about_the_limit);
  return (f.is(Op::always) && f[0].is(Op::eventually)) ||
         (f.is(Op::eventually) && f[0].is(Op::always));
}

/// An equivalent of `X f`. The search has its own ways with G and F, so those stay on top.
Formula from_step_one(Formula f) {
  if (is_about_the_limit(f)) return f;
  const Formula started = yesterday(f.pool().constant(true));
  if (f.is(Op::always)) return always(implies(started, f[0]));
  return f.is(Op::eventually) ? eventually(started & f[0]) : next(f);
}

}  // namespace

std::vector<Formula> with_late_relations(const std::vector<Formula>& conjuncts,
                                         const Testers& testers) {
  std::vector<Formula> late = conjuncts;
  std::set<Formula> guessed;
  std::set<Formula> remembered;
  for (Formula& conjunct : late) {
    if (!conjunct.is_ltl() || conjunct.has_past()) continue;
    Delay delay;
    const Formula delayed = delay(conjunct);
    if (delay.guessed.empty()) continue;
    conjunct = from_step_one(delayed);
    guessed.merge(delay.guessed);
    remembered.merge(delay.remembered);
  }
  std::erase_if(remembered, [&](Formula f) { return testers.has(f); });
  return remembered.size() + least_saved_bits <= guessed.size() ? late : conjuncts;
}

}  // namespace veil::check
