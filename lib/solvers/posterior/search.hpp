#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "machine/chance.hpp"
#include "solvers/posterior/belief_set.hpp"
#include "support/limits/run.hpp"

/// The searches that improve for as long as they may. Each ends by itself, sooner if the run has a
/// time limit.
namespace veil::posterior {

/// A part of the time that the run has left. Without a limit it is never over.
class TimeShare {
 public:
  explicit TimeShare(double part) {
    if (const auto left = runtime::time_left()) reserve_ = *left * (1 - part);
  }
  [[nodiscard]] std::optional<runtime::Seconds> left() const {
    const auto whole = runtime::time_left();
    return whole && reserve_ ? std::optional(*whole - *reserve_) : std::nullopt;
  }
  [[nodiscard]] bool is_over() const { return left().value_or(runtime::Seconds(1)).count() <= 0; }

 private:
  std::optional<runtime::Seconds> reserve_;
};

struct Feasibility {
  /// Beliefs that keep the bounds for ever, solved under Aim::cost.
  std::optional<BeliefSet> beliefs;
  bool is_refuted = false;
};

/// Grows a set of beliefs for `game` and a tree of views for `relaxed` by turns, until one of them
/// decides or `rounds` are over. Every machine for the problem must keep the bounds of `relaxed`.
Feasibility decide(const GuessingGame& game, const GuessingGame& relaxed, std::size_t rounds,
                   const TimeShare& time);

/// Grows the set of beliefs until its cost meets the lower bound or stops falling. `keep` gets each
/// machine that is made on the way. The last of them is the result, and gives up a little cost for
/// fewer beliefs.
void lower_cost(BeliefSet& beliefs, const std::optional<Rational>& lower_bound,
                const TimeShare& time, const std::function<void(machine::ChanceMachine)>& keep);

}  // namespace veil::posterior
