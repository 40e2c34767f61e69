#include "ltl/rewrite/monitor.hpp"

#include <algorithm>
#include <utility>

#include "ltl/formula/latch.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {

Formula Monitor::operator()(Formula f) {
  if (!f.has_past() || is_quantifier(f)) return f;
  if (f.is(Op::weak_yesterday) || f.is(Op::trigger) || f.is(Op::not_latch)) return !(*this)(!f);
  if (const auto known = replaced_.find(f); known != replaced_.end()) return known->second;
  runtime::checkpoint();
  const Formula result = f.is(Op::latch) ? adopt(f) : replace(f);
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

/// The latches of a circuit read each other, so all get their signals before any gets its function.
Formula Monitor::adopt(Formula latch) {
  std::vector<Formula> cone = latch_cone(latch);
  std::erase_if(cone, [&](Formula member) { return replaced_.contains(member); });
  std::size_t position = latches_.size();
  for (const Formula member : cone) replaced_[member] = add_latch(latch.pool());
  for (const Formula member : cone) {
    const Formula next = (*this)(next_value(member, [&](Formula l) { return replaced_.at(l); }));
    latches_[position++].next = next;
  }
  return replaced_.at(latch);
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
