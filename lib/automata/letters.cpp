#include "automata/letters.hpp"

#include <utility>
#include <vector>

#include "ltl/formula/relation.hpp"

namespace veil::automata {

using ltl::Op;

const dd::Diagram& Letters::operator()(ltl::Formula boolean) {
  if (const auto known = known_.find(boolean); known != known_.end()) return known->second;
  dd::Diagram letters = compute(boolean);
  return known_[boolean] = std::move(letters);
}

dd::Diagram Letters::compute(ltl::Formula boolean) {
  if (is_literal(boolean)) return manager_.literal(boolean.index(), boolean.is(Op::signal));
  if (boolean.operands().empty()) return manager_.constant(boolean.is_true());
  std::vector<dd::Diagram> parts;
  for (const ltl::Formula operand : boolean.operands()) parts.push_back((*this)(operand));
  if (is_relation(boolean)) return apply_relation(boolean, manager_, parts);
  if (boolean.is(Op::equivalence)) return !(parts[0] ^ parts[1]);
  if (boolean.is(Op::difference)) return parts[0] ^ parts[1];
  // The parts are joined in pairs, so that a long list does not copy its growing result again and
  // again.
  for (std::size_t stride = 1; stride < parts.size(); stride *= 2) {
    for (std::size_t i = 0; i + stride < parts.size(); i += 2 * stride) {
      parts[i] =
          boolean.is(Op::conjunction) ? parts[i] & parts[i + stride] : parts[i] | parts[i + stride];
    }
  }
  return parts.front();
}

}  // namespace veil::automata
