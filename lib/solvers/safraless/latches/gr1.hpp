#pragma once

#include <optional>
#include <vector>

#include "symbolic/arena.hpp"
#include "symbolic/plan.hpp"

namespace veil::safraless {

/// A winning condition of generalized reactivity 1 [PPS06], over sets of transitions: the guarantor
/// wins if all guarantees recur, or some assumption does not.
struct Gr1 {
  /// The system wins if a set of states, which every play ends up inside or outside of, holds it.
  static Gr1 in_the_limit(const dd::Diagram& states, symbolic::ByPlayer<dd::Diagram> decided);

  automata::Player guarantor = automata::Player::system;
  std::vector<dd::Diagram> assumptions;
  std::vector<dd::Diagram> guarantees;  ///< at least one
  /// The transitions after which the winner is certain.
  symbolic::ByPlayer<dd::Diagram> decided;
  /// It is `in_the_limit` of its one guarantee, so it combines with any other.
  bool is_obligation = false;
};

/// The condition that the system wins just if it loses the given one.
Gr1 operator!(Gr1 condition);
/// Nothing if the disjunction needs a higher index, or too many sets.
std::optional<Gr1> disjoin(const Gr1& a, const Gr1& b);

/// Returns the system's plan, which is empty unless recorded, if it wins. The arena's decided
/// transitions must be those of the condition.
std::optional<symbolic::Plan> solve(const Gr1& condition, const symbolic::Arena& arena,
                                    symbolic::Record record);

}  // namespace veil::safraless
