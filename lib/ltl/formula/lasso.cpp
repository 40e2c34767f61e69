#include "ltl/formula/lasso.hpp"

#include <algorithm>
#include <stdexcept>
#include <unordered_set>

#include "ltl/formula/relation.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/monitor.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {
namespace {

/// The truth of each subformula at each position of a lasso.
class TruthTable {
 public:
  using Truth = std::vector<bool>;

  explicit TruthTable(const Lasso& word)
      : word_(word), length_(word.prefix.size() + word.cycle.size()) {}

  const Truth& operator()(Formula f) {
    if (const auto known = truth_.find(f); known != truth_.end()) return known->second;
    const bool is_greatest_fixpoint = f.is(Op::always) || f.is(Op::release) || f.is(Op::weak_until);
    std::vector<const Truth*> operands;
    for (const Formula operand : f.operands()) operands.push_back(&(*this)(operand));
    Truth truth(length_, is_greatest_fixpoint);
    if (is_past_operator(f)) {
      for (std::size_t at = 0; at < length_; ++at) truth[at] = unfold_past(f, operands, at, truth);
      return truth_[f] = std::move(truth);
    }
    // The first sweep gives the right truth at the start of the cycle, and the second carries it to
    // all other positions.
    for (int sweep = 0; sweep < 2; ++sweep) {
      for (std::size_t at = length_; at-- > 0;) {
        truth[at] = unfold(f, operands, at, truth[after(at)]);
      }
    }
    return truth_[f] = std::move(truth);
  }

 private:
  [[nodiscard]] std::size_t after(std::size_t at) const {
    return at + 1 < length_ ? at + 1 : word_.prefix.size();
  }

  [[nodiscard]] const SignalSet& step(std::size_t at) const {
    return at < word_.prefix.size() ? word_.prefix[at] : word_.cycle[at - word_.prefix.size()];
  }

  /// The truth of a past operator at a position, given its truth before.
  static bool unfold_past(Formula f, const std::vector<const Truth*>& operands, std::size_t at,
                          const Truth& truth) {
    const bool is_weak = f.is(Op::weak_yesterday) || f.is(Op::trigger);
    const bool before = at == 0 ? is_weak : (operands.size() == 1 ? *operands[0] : truth)[at - 1];
    if (operands.size() == 1) return before;
    const bool a = (*operands[0])[at];
    const bool b = (*operands[1])[at];
    return is_weak ? b && (a || before) : b || (a && before);
  }

  [[nodiscard]] bool relation_holds(Formula atom, const std::vector<const Truth*>& operands,
                                    std::size_t at) const {
    std::vector<dd::Diagram> values;
    values.reserve(operands.size());
    for (const Truth* operand : operands) values.push_back(manager_.constant((*operand)[at]));
    return apply_relation(atom, manager_, values).is_true();
  }

  /// The truth of f at a position, given its truth at the next.
  [[nodiscard]] bool unfold(Formula f, const std::vector<const Truth*>& operands, std::size_t at,
                            bool later) const {
    const auto now = [&](const Truth* truth) { return (*truth)[at]; };
    switch (f.op()) {
      case Op::truth:
        return true;
      case Op::falsity:
        return false;
      case Op::signal:
        return base::contains(step(at), f.index());
      case Op::not_signal:
        return !base::contains(step(at), f.index());
      case Op::conjunction:
        return std::all_of(operands.begin(), operands.end(), now);
      case Op::disjunction:
        return std::any_of(operands.begin(), operands.end(), now);
      case Op::equivalence:
        return now(operands[0]) == now(operands[1]);
      case Op::difference:
        return now(operands[0]) != now(operands[1]);
      case Op::relation:
      case Op::not_relation:
        return relation_holds(f, operands, at);
      case Op::next:
        return (*operands[0])[after(at)];
      case Op::eventually:
        return now(operands[0]) || later;
      case Op::always:
        return now(operands[0]) && later;
      case Op::until:
      case Op::weak_until:
        return now(operands[1]) || (now(operands[0]) && later);
      case Op::release:
      case Op::strong_release:
        return now(operands[1]) && (now(operands[0]) || later);
      default:
        throw std::logic_error("only LTL is evaluated on a lasso");
    }
  }

  const Lasso& word_;
  std::size_t length_;
  FormulaMap<Truth> truth_;
  dd::Manager manager_;
};

bool has_latch(Formula f, std::unordered_set<Formula, base::Hash>& seen) {
  if (!f.has_past() || !seen.insert(f).second) return false;
  return is_latch(f) ||
         std::ranges::any_of(f.operands(), [&](Formula g) { return has_latch(g, seen); });
}

/// The word on `signals`, with the values of the monitor's latches beside them. The cycle is
/// repeated until those repeat too.
Lasso with_latches(const Lasso& word, const SignalSet& signals, const Monitor& monitor) {
  SignalSet raised;
  std::vector<SignalSet> steps;
  const auto step = [&](const SignalSet& letter) {
    runtime::checkpoint();
    steps.push_back(base::set_union(base::set_intersection(letter, signals), raised));
    const Lasso now{{}, {steps.back()}};
    TruthTable truth(now);
    raised.clear();
    for (const auto& [latch, next] : monitor.latches()) {
      if (truth(next).front()) raised.push_back(latch);
    }
  };
  std::ranges::for_each(word.prefix, step);
  base::Numbering<SignalSet> rounds;
  for (std::uint32_t i = 0; rounds(raised) == i; ++i) std::ranges::for_each(word.cycle, step);
  const auto loop =
      steps.begin() + std::ssize(word.prefix) + rounds(raised) * std::ssize(word.cycle);
  return {{steps.begin(), loop}, {loop, steps.end()}};
}

}  // namespace

bool holds(Formula f, const Lasso& word) {
  if (std::unordered_set<Formula, base::Hash> seen; has_latch(f, seen)) {
    const SignalSet signals = signals_of(f);
    Monitor monitor(signals.empty() ? 0 : signals.back() + 1, Monitor::Scope::computable);
    const Formula over_latches = monitor(f);
    return holds(over_latches, with_latches(word, signals, monitor));
  }
  // Each past operator may need one more round of the cycle before its values repeat.
  Lasso unrolled = word;
  for (std::uint32_t round = f.has_past() ? f.depth() : 0; round > 0; --round) {
    unrolled.prefix.insert(unrolled.prefix.end(), word.cycle.begin(), word.cycle.end());
  }
  return TruthTable(unrolled)(f).front();
}

std::vector<bool> holds_along(Formula f, const std::vector<SignalSet>& steps) {
  const Lasso word{steps, {SignalSet{}}};
  std::vector<bool> truth = TruthTable(word)(f);
  truth.pop_back();
  return truth;
}

Lasso shortest_form(Lasso word) {
  auto& [prefix, cycle] = word;
  const auto is_period = [&word](std::size_t period) {
    const auto& steps = word.cycle;
    return steps.size() % period == 0 &&
           std::equal(steps.begin() + static_cast<std::ptrdiff_t>(period), steps.end(),
                      steps.begin());
  };
  std::size_t period = 1;
  while (!is_period(period)) ++period;
  cycle.resize(period);
  while (!prefix.empty() && prefix.back() == cycle.back()) {
    prefix.pop_back();
    std::rotate(cycle.begin(), cycle.end() - 1, cycle.end());
  }
  return word;
}

}  // namespace veil::ltl
