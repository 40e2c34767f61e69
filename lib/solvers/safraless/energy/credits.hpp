#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "support/numbers/rational.hpp"

/// What one strategy of the environment proves about an energy game. In each step of that game the
/// machine earns a fixed income and pays the step's cost, and its credit must never fall below 0.
namespace veil::safraless {

using numbers::Rational;

/// A reply of the machine. It costs at least `cost`, and leads to a position that is no better for
/// the machine than `target`.
struct PricedMove {
  Rational cost;
  std::uint32_t target;
};

/// What is proved of a position.
struct Need {
  /// The machine loses with any lower credit. Absent: it loses with every credit.
  std::optional<Rational> credit = Rational(0);
  /// The proof: all that the machine can do after one move of the environment. A credit of 0 needs
  /// none, and a position that is lost whatever the income has no reply.
  std::vector<PricedMove> replies;

  [[nodiscard]] bool is_met_by(const Rational& available) const {
    return credit && *credit <= available;
  }
};

/// Raises each need to the least credit with which the machine survives the environment's strategy.
/// One call does the work of any number of rounds of value iteration, so large costs take no longer
/// than small ones.
///
/// Requires that no need passes what its replies prove, and that each cycle of replies costs more
/// than it earns. Both stay true when a need is raised to what some new replies prove.
void raise_needs(std::vector<Need>& needs, const Rational& income);

/// Tells from which positions the environment's strategy leaves the machine without a reply in the
/// end, and removes the replies that lead there.
std::vector<bool> remove_dead_ends(std::vector<Need>& needs);

/// The least average cost that the machine can have against the environment's strategy. Requires
/// that `start` needs an infinite credit and is no dead end, and that dead ends were removed.
Rational cheapest_cycle(const std::vector<Need>& needs, std::uint32_t start);

}  // namespace veil::safraless
