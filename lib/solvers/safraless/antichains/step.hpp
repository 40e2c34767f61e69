#pragma once

#include <cstdint>
#include <vector>

#include "solvers/safraless/antichains/counter_game.hpp"

namespace veil::safraless {

/// Finds out whether the protagonist can leave one position safely, without listing its letters.
/// The step proposes successors, and the caller answers each with a greater position that it takes
/// for won, or a smaller one that is lost. One answer settles all letters that it applies to.
class Step {
 public:
  enum class Status : std::uint8_t { open, won, lost };

  Step(const CounterGame& game, Bound bound, PositionView position);

  /// The letters that lead to a position at most `won`.
  [[nodiscard]] dd::Diagram leading_below(PositionView won) const;
  void accept(const dd::Diagram& letters);
  void refuse(PositionView lost);

  [[nodiscard]] Status status() const;
  /// The letters that are not known to lose.
  [[nodiscard]] const dd::Diagram& viable() const { return viable_; }

  struct Proposal {
    Position successor;
    /// The letters that would do as well as the one that leads there: the other replies to the same
    /// move of the opponent.
    dd::Diagram alternatives;
  };
  /// In an open step, a successor that no answer covers. The opponent plays what looks worst, and
  /// the protagonist what looks best, so that few proposals settle the step.
  [[nodiscard]] Proposal propose() const;

  /// The greatest position that is at most each successor by one of the letters.
  [[nodiscard]] Position least_after(const dd::Diagram& letters) const;

 private:
  /// The letters after which a state's counter is at least a value.
  struct Threshold {
    State state;
    Counter value;
    dd::Diagram letters;
  };

  [[nodiscard]] dd::Diagram favourite(std::size_t turn, dd::Diagram options) const;

  const CounterGame& game_;
  std::vector<Threshold> thresholds_;  ///< by state, then by descending value
  std::vector<const Threshold*> by_danger_;
  dd::Diagram within_bound_;
  dd::Diagram viable_;
  dd::Diagram accepted_;
};

}  // namespace veil::safraless
