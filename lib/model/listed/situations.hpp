#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "model/listed/rules.hpp"
#include "problem/problem.hpp"

namespace veil::model {

using numbers::Rational;

/// The game between a machine and its environment, listed letter by letter for the solvers that
/// compute with numbers. A situation is what the problem's formulas remember of the past. The game
/// starts in situation 0, and has only the moves after which the machine can keep its guarantee.
///
/// In a step the machine picks an opening, which sets the signals that come before the inputs. Then
/// the environment draws the inputs, and the machine picks a move.
struct Situations {
  struct Move {
    std::uint32_t letter;
    std::uint32_t target;
    std::uint64_t secrets;  ///< bit k tells whether the k-th tracked secret holds
    Rational cost;
  };
  struct Draw {
    ltl::SignalSet inputs;
    Rational chance;
  };
  /// By draw, the moves. No list is empty.
  using Opening = std::vector<std::vector<Move>>;
  struct Situation {
    std::vector<Draw> draws;
    std::vector<Opening> openings;
  };

  ltl::SignalSet inputs;
  ltl::SignalSet outputs;
  std::vector<ltl::SignalSet> letters;
  std::vector<Situation> all;

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(all.size()); }
  [[nodiscard]] std::size_t move_count() const;
};

/// Whether the guarantee equals its safety closure, so that it needs no patience.
bool is_safety(const problem::Problem& problem, ltl::Formula guarantee);

/// Absent if the environment wins. Throws runtime::TooLarge if the game cannot be listed: it has
/// too many moves, or none because nothing satisfies the assumptions.
std::optional<Situations> list_situations(const problem::Problem& problem, const Rules& rules);

/// The least expected value of a step that the machine can achieve. `value_of` takes a move.
template <class Number, class Value>
Number least_expectation(const Situations::Situation& situation, const Value& value_of) {
  std::optional<Number> least;
  for (const Situations::Opening& opening : situation.openings) {
    Number sum = 0;
    for (std::size_t draw = 0; draw < opening.size(); ++draw) {
      Number best = value_of(opening[draw].front());
      for (std::size_t i = 1; i < opening[draw].size(); ++i) {
        best = std::min<Number>(best, value_of(opening[draw][i]));
      }
      sum += numbers::as<Number>(situation.draws[draw].chance) * best;
    }
    if (!least || sum < *least) least = sum;
  }
  return least.value();
}

}  // namespace veil::model
