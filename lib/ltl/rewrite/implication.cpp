#include "ltl/rewrite/implication.hpp"

#include <algorithm>

#include "support/limits/run.hpp"

namespace veil::ltl {

bool ImplicationTest::operator()(Formula f, Formula g) {
  if (f == g || f.is_false() || g.is_true()) return true;
  if (f.operands().empty() && g.operands().empty()) return false;
  // Rules are tried on both sides, so a large memo would cost more than the rewriting gains.
  constexpr std::size_t max_questions = 200'000;
  if (const auto known = known_.find({f, g}); known != known_.end()) return known->second;
  if (known_.size() > max_questions) return false;
  runtime::checkpoint();
  // The rules for the premise are those for the conclusion, in the contrapositive.
  const bool result = by_conclusion(f, g) || by_conclusion(!g, !f);
  return known_[{f, g}] = result;
}

bool ImplicationTest::by_conclusion(Formula f, Formula g) {
  ImplicationTest& entails = *this;
  const auto follows = [&](Formula operand) { return entails(f, operand); };
  const auto operand_wise = [&] { return entails(f[0], g[0]) && entails(f[1], g[1]); };
  switch (g.op()) {
    case Op::conjunction:
      return std::all_of(g.operands().begin(), g.operands().end(), follows);
    case Op::disjunction:
      return std::any_of(g.operands().begin(), g.operands().end(), follows);
    case Op::next:
      return (f.is(Op::next) && entails(f[0], g[0])) || (f.is_universal() && follows(g[0]));
    case Op::eventually:
      if (f.is(Op::eventually) || f.is(Op::next) || f.is(Op::strong_release)) {
        if (entails(f[0], g)) return true;
      }
      return follows(g[0]) || (f.is(Op::until) && entails(f[1], g));
    case Op::always:
      return f.is_universal() && follows(g[0]);
    case Op::until:
      return follows(g[1]) || (f.is(Op::until) && operand_wise());
    case Op::weak_until:
      return follows(g[1]) || (f.is_universal() && follows(g[0])) ||
             ((f.is(Op::until) || f.is(Op::weak_until)) && operand_wise());
    case Op::release:
      return follows(g[1]) && (f.is_universal() || follows(g[0]));
    case Op::strong_release:
      return follows(g[1]) && follows(g[0]);
    default:
      return false;
  }
}

}  // namespace veil::ltl
