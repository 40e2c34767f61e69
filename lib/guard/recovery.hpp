#pragma once

#include "model/system/system.hpp"
#include "problem/answer.hpp"

namespace veil::guard {

/// The game of keeping invariants from any state of their monitors. Its sets are of transitions.
struct RecoveryGame {
  const model::System& system;
  dd::Diagram legal;     ///< those that keep the assumptions
  dd::Diagram safe;      ///< those that keep the invariants
  dd::Diagram in_range;  ///< those whose outputs are in their ranges
  dd::Diagram own;       ///< the outputs that the guard sets, as a conjunction
  dd::Diagram others;    ///< all other signals
  bool is_moore;         ///< the guard sets its outputs first
};

struct RecoveryStrategy {
  /// The outputs that the guard accepts. There are some for every state and input, even an illegal
  /// one, and under Moore semantics they do not depend on the input.
  dd::Diagram accepted;
  problem::Recovery recovery;
  std::size_t steps = 0;  ///< the most legal steps before the invariants hold for good
};

/// Stays in the states from which the invariants can be kept for ever, and from others returns to
/// those as soon as it can. Throws runtime::TooLarge if that takes more than a fixed effort.
RecoveryStrategy recover(const RecoveryGame& game);

/// Keeps the invariants in the step at hand if it can, and does not look ahead.
RecoveryStrategy muddle_through(const RecoveryGame& game);

}  // namespace veil::guard
