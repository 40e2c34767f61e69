#pragma once

#include <cstdint>
#include <limits>

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// For how many further steps a fact about a step must stay unknown.
using Hindsight = std::uint32_t;
inline constexpr Hindsight forever = std::numeric_limits<Hindsight>::max();

/// The words on which an observer never knows a secret: for each step t, some word of `known` has
/// the secret false at t, and agrees with them outside `hidden` up to step t + `hindsight`.
///
/// It is a leaf and no quantifier, because that word has a future of its own also where she sees.
/// The leaf's operands stand for the signals of `visible()`.
struct Opacity {
  Formula known;
  Formula secret;  ///< LTL
  SignalSet hidden;
  Hindsight hindsight;

  [[nodiscard]] SignalSet visible() const;
};

}  // namespace veil::ltl
