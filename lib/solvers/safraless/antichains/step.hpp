#pragma once

#include <cstdint>
#include <span>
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
  /// The letters that lead to a position at least `lost`.
  [[nodiscard]] dd::Diagram leading_above(PositionView lost) const;

  /// These letters win, whatever the UCW does on them.
  void accept(const dd::Diagram& letters);
  /// These letters lose.
  void exclude(const dd::Diagram& letters) { viable_ -= letters; }
  void refuse(PositionView lost) { exclude(leading_above(lost)); }

  [[nodiscard]] Status status() const;
  [[nodiscard]] const dd::Diagram& accepted() const { return accepted_; }
  /// In a lost step, the letters that remain when the opponent commits to one way of winning it.
  [[nodiscard]] dd::Diagram critical_letters() const;

  struct Proposal {
    Position successor;
    /// The letters that would do as well as the one that leads there: the other replies to the same
    /// move of the opponent.
    dd::Diagram alternatives;
    dd::Diagram letters;  ///< some that lead to the successor
  };
  /// In an open step, a successor that no answer covers. The opponent plays what looks worst, and
  /// the protagonist what looks best, so that few proposals settle the step. `dangers` are sets
  /// of letters that look worse than any counter does, the worst first.
  [[nodiscard]] Proposal propose(std::span<const dd::Diagram> dangers = {}) const;

  /// The greatest position that is at most each successor by one of the letters.
  [[nodiscard]] Position least_after(const dd::Diagram& letters) const;

 private:
  /// The letters after which a state's counter is at least a value.
  struct Threshold {
    State state;
    Counter value;
    dd::Diagram letters;
  };

  [[nodiscard]] dd::Diagram favourite(std::size_t turn, dd::Diagram options,
                                      std::span<const dd::Diagram> dangers) const;

  const CounterGame& game_;
  std::vector<Threshold> thresholds_;  ///< by state, then by descending value
  std::vector<const Threshold*> by_danger_;
  dd::Diagram within_bound_;
  dd::Diagram viable_;
  dd::Diagram accepted_;
};

}  // namespace veil::safraless
