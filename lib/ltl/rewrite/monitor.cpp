#include "ltl/rewrite/monitor.hpp"

#include <algorithm>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {

Formula Monitor::operator()(Formula f) {
  if (!f.has_past() || is_quantifier(f)) return f;
  if (f.is(Op::weak_yesterday) || f.is(Op::trigger)) return !(*this)(!f);
  if (const auto known = replaced_.find(f); known != replaced_.end()) return known->second;
  runtime::checkpoint();
  const Formula result = replace(f);
  return replaced_[f] = result;
}

Formula Monitor::replace(Formula f) {
  std::vector<Formula> operands = f.operands();
  for (Formula& operand : operands) operand = (*this)(operand);
  if (!is_past_operator(f) || (scope_ == Scope::computable && f.has_future()))
    return with_operands(f, std::move(operands));

  const Formula latch = add_latch(f.pool());
  if (f.is(Op::yesterday)) {
    latches_.back().next = operands[0];
    return latch;
  }
  // a S b is b ∨ (a ∧ Y(a S b)), so one latch serves both it and its yesterday.
  replaced_[yesterday(f)] = latch;
  return latches_.back().next = operands[1] | (operands[0] & latch);
}

Formula Monitor::add_latch(Pool& pool) {
  latches_.push_back({first_latch_ + static_cast<Signal>(latches_.size())});
  return pool.signal(latches_.back().signal);
}

std::vector<Signal> Monitor::interleave(std::vector<Signal> order) const {
  for (const auto& [latch, next] : latches_) {
    const SignalSet read = signals_of(next);
    const auto lowest = std::find_if(order.rbegin(), order.rend(),
                                     [&](Signal signal) { return base::contains(read, signal); });
    order.insert(lowest.base(), latch);
  }
  return order;
}

Formula definition(const Monitor::Latch& latch) {
  const Formula value = latch.next.pool().signal(latch.signal);
  return (!value) & always(iff(next(value), latch.next));
}

}  // namespace veil::ltl
