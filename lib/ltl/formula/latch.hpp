#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "ltl/formula/formula.hpp"

/// The latches of a circuit as formulas about the past. A latch is false at step 0, and then has
/// the value that its next-state function had at the step before. That function may read the latch
/// itself, which no finite nest of Y and S could express, so it stands apart from the formula.
namespace veil::ltl {

struct LatchFunctions;

/// What the index of an Op::latch stands for.
struct CircuitLatch {
  std::shared_ptr<const LatchFunctions> circuit;
  std::uint32_t position;
};

/// A formula for each latch of a circuit. `next` has their Boolean next-state functions, in which
/// signal i stands for `arguments[i]`, and the signals after those for the latches. The arguments
/// must not look ahead. The operands of a latch are the arguments that can ever affect it.
std::vector<Formula> latches_of(const std::vector<Formula>& arguments,
                                const std::vector<Formula>& next);

// The functions below require an Op::latch, and not its negation.

/// The latch and all that can ever affect it. Cycles aside, each comes after those that it reads.
std::vector<Formula> latch_cone(Formula latch);

/// The operands that its next-state function reads itself, and not through other latches.
std::vector<Formula> direct_operands(Formula latch);

/// Its next-state function, with `stand_in(l)` in place of each latch l.
Formula next_value(Formula latch, const std::function<Formula(Formula)>& stand_in);

}  // namespace veil::ltl
