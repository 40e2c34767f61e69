#include "ltl/rewrite/delay.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <utility>
#include <vector>

#include "support/limits/run.hpp"

namespace veil::ltl {
namespace {

using Lookahead = std::optional<std::uint32_t>;

Lookahead lookahead_of(Formula f, FormulaMap<Lookahead>& known) {
  if (!f.has_future()) return 0;
  const bool is_bounded = f.is(Op::next) || is_junction(f) || is_equivalence(f) || is_relation(f) ||
                          is_past_operator(f);
  if (!is_bounded) return std::nullopt;
  if (const auto found = known.find(f); found != known.end()) return found->second;
  std::uint32_t most = 0;
  for (const Formula operand : f.operands()) {
    const Lookahead steps = lookahead_of(operand, known);
    if (!steps) return known[f] = std::nullopt;
    most = std::max(most, *steps);
  }
  return known[f] = most + (f.is(Op::next) ? 1 : 0);
}

class Delay {
 public:
  Formula operator()(Formula f, std::uint32_t steps) {
    if (steps == 0) return f;
    if (const auto found = known_.find({f, steps}); found != known_.end()) return found->second;
    runtime::checkpoint();
    const Formula result = compute(f, steps);
    return known_[{f, steps}] = result;
  }

 private:
  Formula compute(Formula f, std::uint32_t steps) {
    if (!f.has_future()) return yesterday(f, steps);
    const Formula has_begun = yesterday(f.pool().constant(true), steps);
    if (f.is(Op::next)) return has_begun & (*this)(f[0], steps - 1);
    // These two hold at step 0 whatever their operands are, so they would see the steps before it.
    if (f.is(Op::weak_yesterday) || f.is(Op::trigger)) return has_begun & !(*this)(!f, steps);
    std::vector<Formula> operands = f.operands();
    for (Formula& operand : operands) operand = (*this)(operand, steps);
    return has_begun & with_operands(f, std::move(operands));
  }

  std::map<std::pair<Formula, std::uint32_t>, Formula> known_;
};

}  // namespace

Lookahead bounded_lookahead(Formula f) {
  FormulaMap<Lookahead> known;
  return lookahead_of(f, known);
}

Formula delayed(Formula f, std::uint32_t steps) {
  assert(bounded_lookahead(f).value_or(steps + 1) <= steps);
  return Delay()(f, steps);
}

std::optional<Formula> as_invariant(Formula conjunct, std::uint32_t max_lookahead) {
  const Formula truth = conjunct.pool().constant(true);
  Formula body = conjunct;
  std::uint32_t skipped = 0;
  for (; body.is(Op::next); body = body[0]) ++skipped;
  if (body.is(Op::always)) {
    const auto ahead = bounded_lookahead(body[0]);
    if (!ahead || *ahead > max_lookahead) return std::nullopt;
    return implies(yesterday(truth, skipped + *ahead), delayed(body[0], *ahead));
  }
  const auto ahead = bounded_lookahead(conjunct);
  if (!ahead) return std::nullopt;
  return implies(yesterday(!yesterday(truth), *ahead), delayed(conjunct, *ahead));
}

}  // namespace veil::ltl
