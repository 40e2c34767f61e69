#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "model/listed/situations.hpp"
#include "support/lp/program.hpp"

/// A machine's choice in one step is a flow: how much of the mass on each situation and input goes
/// to each move. All that is asked of a posterior is linear in it.
namespace veil::posterior {

using model::Situations;
using numbers::Rational;
using numbers::Sparse;

/// The number of something that the observer may see in one step.
using Observation = std::uint32_t;

/// A game of situations with an observer.
struct GuessingGame {
  /// A linear condition on the flow into each observation: the sum of flow × coefficient must be at
  /// most 0. If the limit has a price, the sum may pass 0, and the excess is paid for.
  struct Limit {
    std::size_t secret;  ///< among the tracked ones
    Rational if_true;
    Rational if_false;
    std::optional<Rational> price;

    [[nodiscard]] const Rational& coefficient(const Situations::Move& move) const {
      return (move.secrets >> secret & 1U) != 0 ? if_true : if_false;
    }
  };

  const Situations& situations;
  std::vector<Observation> sight;  ///< by letter
  std::vector<Limit> limits;

  /// The guilty mass is that on which the secret holds. The posterior is at most p exactly if the
  /// guilty mass, less p times the whole mass, is at most 0.
  void bound(std::size_t secret, const Rational& p) { limits.push_back({secret, 1 - p, -p}); }
  /// The observer's accuracy is the greater of the guilty and the innocent mass. That is the guilty
  /// mass, plus any excess of the innocent mass over it.
  void charge(std::size_t secret, const Rational& price) {
    limits.push_back({secret, -1, 1, price});
  }
  /// The cost of a move, plus the price of each guessed secret that holds in it. That pays for the
  /// guilty mass, and the limits pay for the excess.
  [[nodiscard]] Rational cost_of(const Situations::Move& move) const;
  [[nodiscard]] bool has_bounds() const;
};

enum class Aim : std::uint8_t {
  cost,    ///< keep the bounds, at the least cost
  excess,  ///< pass the bounds by as little as can be, whatever that costs
};

/// Adds flows and their limits to a program. Flows of one `node` are those that the observer cannot
/// tell apart before the step.
class Flows {
 public:
  struct Flow {
    lp::Column column;
    std::uint32_t situation;
    std::size_t draw;
    const Situations::Move* move;
  };
  /// Gives the row into which a move's mass goes, with the coefficient -1, if there is one.
  using Arrival = std::function<std::optional<lp::Row>(Observation, const Situations::Move&)>;

  Flows(const GuessingGame& game, Aim aim) : game_(game), aim_(aim) {}

  /// The mass on the situation has the coefficient 1 in the rows `sources`.
  void add(std::uint32_t node, std::uint32_t situation, const std::vector<lp::Row>& sources,
           const Arrival& arrival);

  /// What a move costs under the aim if the limits are dropped, and the solution's duals are paid
  /// for them instead. No flow that keeps the limits costs less than it does at these prices.
  [[nodiscard]] std::function<Rational(std::uint32_t node, const Situations::Move&)> lagrangian(
      const lp::Solution& solution) const;

  lp::Program program;
  std::vector<Flow> flows;

 private:
  /// The rows of one node and observation follow each other, one for each limit.
  lp::Row first_limit_row(std::uint32_t node, Observation seen);
  [[nodiscard]] bool counts(const GuessingGame::Limit& limit) const {
    return aim_ == Aim::cost || !limit.price;
  }

  const GuessingGame& game_;
  Aim aim_;
  std::map<std::pair<std::uint32_t, Observation>, lp::Row> limit_rows_;
};

}  // namespace veil::posterior
