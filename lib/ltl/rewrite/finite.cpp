#include "ltl/rewrite/finite.hpp"

#include <utility>

namespace veil::ltl {

Formula FiniteWords::word() const {
  const Formula ended = !alive_;
  return alive_.pool().all_of({alive_, always(implies(ended, next(ended))), eventually(ended)});
}

Formula FiniteWords::make(Op op, std::vector<Formula> operands) const {
  switch (op) {
    case Op::eventually:
    case Op::until:
    case Op::strong_release:
      // What an operator such as U or F waits for must come before the word ends.
      operands.back() = alive_ & operands.back();
      break;
    case Op::next:
    case Op::always:
    case Op::release:
    case Op::weak_until:
      // An operator such as G or R demands nothing of the steps after the word has ended.
      operands.back() = implies(alive_, operands.back());
      break;
    default:
      break;
  }
  return alive_.pool().make(op, std::move(operands));
}

Formula FiniteWords::strong_next(Formula f) const { return next(alive_ & f); }

Formula FiniteWords::comparison(Formula atom, std::uint32_t lookahead) const {
  return lookahead == 0 ? atom : implies(next(alive_, lookahead), atom);
}

}  // namespace veil::ltl
