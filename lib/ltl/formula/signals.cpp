#include "ltl/formula/signals.hpp"

#include <algorithm>
#include <unordered_set>

#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {
namespace {

using Seen = std::unordered_set<Formula, base::Hash>;

void collect(Formula f, Seen& seen, Polarity& found) {
  if (!seen.insert(f).second) return;
  if (f.is(Op::signal)) found.positive.push_back(f.index());
  if (f.is(Op::not_signal)) found.negative.push_back(f.index());
  if (is_quantifier(f)) {
    const auto [positive, negative] = polarity(f[0]);
    const SignalSet bound = bound_signals(f);
    for (const Signal signal : base::set_difference(positive, bound)) {
      found.positive.push_back(signal);
    }
    for (const Signal signal : base::set_difference(negative, bound)) {
      found.negative.push_back(signal);
    }
    return;
  }
  const bool has_both_signs = is_equivalence(f) || is_relation(f) || is_latch(f) || is_automaton(f);
  for (const Formula operand : f.operands()) {
    collect(operand, seen, found);
    if (has_both_signs) collect(!operand, seen, found);
  }
}

std::uint32_t lookahead(Formula f, FormulaMap<std::uint32_t>& done) {
  if (const auto known = done.find(f); known != done.end()) return known->second;
  std::uint32_t steps = 0;
  for (const Formula operand : f.operands()) steps = std::max(steps, lookahead(operand, done));
  return done[f] = steps + (f.is(Op::next) ? 1 : 0);
}

Formula replace(Formula f, const std::function<Formula(Signal)>& replacement,
                FormulaMap<Formula>& done) {
  if (const auto known = done.find(f); known != done.end()) return known->second;
  runtime::checkpoint();
  if (f.is(Op::signal)) return done[f] = replacement(f.index());
  if (f.is(Op::not_signal)) return !replace(!f, replacement, done);
  std::vector<Formula> operands = f.operands();
  if (is_quantifier(f)) {
    const SignalSet bound = bound_signals(f);
    operands[0] = substitute(f[0], [&](Signal signal) {
      return base::contains(bound, signal) ? f.pool().signal(signal) : replacement(signal);
    });
  } else {
    for (Formula& operand : operands) operand = replace(operand, replacement, done);
  }
  return done[f] = with_operands(f, std::move(operands));
}

}  // namespace

Polarity polarity(Formula f) {
  Seen seen;
  Polarity found;
  collect(f, seen, found);
  return {base::sorted_set(std::move(found.positive)), base::sorted_set(std::move(found.negative))};
}

SignalSet signals_of(Formula f) {
  const auto [positive, negative] = polarity(f);
  return base::set_union(positive, negative);
}

std::uint32_t lookahead(Formula f) {
  FormulaMap<std::uint32_t> done;
  return lookahead(f, done);
}

Formula substitute(Formula f, const std::function<Formula(Signal)>& replacement) {
  FormulaMap<Formula> done;
  return replace(f, replacement, done);
}

}  // namespace veil::ltl
