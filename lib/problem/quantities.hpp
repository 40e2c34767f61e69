#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "support/numbers/rational.hpp"

/// The numbers that a problem may state: how likely the inputs are, and what a step costs.
/// docs/guessing.md and docs/costs.md have the definitions. No formula here looks ahead.
namespace veil::problem {

using numbers::Rational;

/// In a step where `when` holds, the chance of the inputs is multiplied by `factor`.
struct Weight {
  ltl::Formula when;  ///< it reads no output of its own step
  Rational factor;    ///< positive
};

/// A step in which `when` holds costs `amount` more.
struct Summand {
  ltl::Formula when;
  Rational amount;
};

/// A step costs `price` times the probability that the observer guesses a secret right.
struct Guess {
  std::size_t secret;
  Rational price;  ///< positive
};

/// Over which runs the mean cost of a step is taken.
enum class Mean : std::uint8_t { worst, expected };

struct RunningCost {
  std::vector<Summand> summands;
  std::vector<Guess> guesses;
  Mean mean = Mean::worst;
  std::optional<Rational> max_average;
  /// It is the masks' cost under the window "forever", which also counts the runs that break the
  /// assumptions.
  bool is_of_masks = false;

  /// The `when` of each summand.
  [[nodiscard]] std::vector<ltl::Formula> conditions() const;
  /// The sum of the summands in each of the first steps of a run.
  [[nodiscard]] std::vector<Rational> along(const std::vector<ltl::SignalSet>& steps) const;
};

}  // namespace veil::problem
