#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "solvers/posterior/flows.hpp"

namespace veil::posterior {

/// A distribution over the situations, sorted by situation.
using Belief = Sparse<Rational>;

/// The beliefs that a step may lead to, with what the future costs from each.
struct Destinations {
  struct Entry {
    std::uint32_t number;
    const Belief* belief;
    double value;  ///< discounted by one step
  };
  /// By the first situation of the belief.
  std::vector<std::vector<Entry>> by_situation;
};

/// The linear program of one step from one belief. The machine picks a flow, and splits the mass
/// behind each observation into destinations.
class StepProgram {
 public:
  /// What follows one observation.
  struct Arrival {
    Sparse<double> masses;  ///< by next situation, including those that get none
    Sparse<double> prices;  ///< what the future would cost for a little more mass there
  };
  struct Plan {
    double cost = 0;      ///< of the step itself
    double value = 0;     ///< with the future
    Sparse<double> next;  ///< the probability of each destination
    std::vector<Arrival> arrivals;
  };
  /// The part of the belief's mass that makes a move and goes on to a destination.
  struct Share {
    Flows::Flow flow;
    std::uint32_t destination;
    Rational mass;
  };

  StepProgram(const GuessingGame& game, Aim aim, const Destinations& destinations,
              const Belief& belief);

  /// Absent if the belief has no step that keeps the bounds and ends in destinations.
  [[nodiscard]] std::optional<Plan> solve() const;
  /// The same in exact arithmetic.
  [[nodiscard]] std::optional<std::vector<Share>> solve_exactly() const;

  /// A bargain is a belief from which the future costs less than the dual prices of a step assume,
  /// so that it would make that step cheaper as a destination. This returns the best one over the
  /// priced situations, and its gain.
  static std::optional<std::pair<Sparse<double>, double>> best_bargain(
      const GuessingGame& game, Aim aim, const Destinations& destinations,
      const Sparse<double>& prices);

 private:
  struct Split {
    lp::Column column;
    Observation seen;
    const Destinations::Entry* destination;
  };

  const GuessingGame& game_;
  Flows flows_;  ///< row i has the mass on the i-th situation of the belief
  /// By observation and next situation, the row in which that mass is split.
  std::map<Observation, std::map<std::uint32_t, lp::Row>> arrivals_;
  std::vector<Split> splits_;
};

}  // namespace veil::posterior
