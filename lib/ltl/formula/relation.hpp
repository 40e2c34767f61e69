#pragma once

#include <cstdint>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "support/dd/snapshot.hpp"

namespace veil::ltl {

/// A Boolean function that stays one atom, because written out it would be exponential.
struct Relation {
  dd::Snapshot function;  ///< one diagram, whose variable i is the atom's operand i
  /// By operand, its place in a binary number. Bits of one significance belong side by side.
  std::vector<std::uint32_t> significance;
};

struct Bit {
  Signal signal;
  std::uint32_t significance;
  std::int32_t ahead;  ///< it is read this many steps later, or earlier if that is negative
};

/// The formula that `function` holds, where its variable i is `bits[i]`. One that reads ahead
/// becomes an atom that looks back, some steps later, so the state that it needs is latches alone.
Formula comparison(Pool& pool, const dd::Diagram& function, const std::vector<Bit>& bits);

/// The function of an ltl::Op::relation atom, or of its negation, on the given operands.
dd::Diagram apply_relation(Formula atom, const dd::Manager& manager,
                           const std::vector<dd::Diagram>& operands);

}  // namespace veil::ltl
