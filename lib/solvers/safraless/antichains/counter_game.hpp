#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "automata/automaton.hpp"
#include "automata/turns.hpp"
#include "solvers/safraless/antichains/positions.hpp"

namespace veil::safraless {

using automata::Player;
using automata::State;

/// The most rejecting edges that a run may take within one component.
using Bound = unsigned;
/// A counter is a byte.
inline constexpr Bound greatest_bound = 250;

/// An edge of the UCW, by what it does to the counter of a run.
struct Transition {
  enum class Effect : std::uint8_t {
    restart,  ///< it enters another component, or one whose cycles never reject
    keep,
    increment,
    doom,  ///< every word is rejected from its target
  };

  dd::Diagram label;
  State target;
  Effect effect;

  /// The counter that a run with the given one, which is not 0, has afterwards.
  [[nodiscard]] unsigned after(Counter counter) const {
    return effect == Effect::restart ? 1U : counter + (effect == Effect::increment ? 1U : 0U);
  }
};

/// The safety games in which one player keeps all runs of a UCW within a bound, for every bound
/// [FJR09]. Who wins one of them achieves the UCW's language.
struct CounterGame {
  /// The UCW is the dual of `violations`, a pruned NBW of the words that the protagonist loses.
  CounterGame(const automata::Automaton& violations, Player protagonist,
              const automata::Turns& all_turns, Kernels kernels);
  /// A copy in another manager, for another thread.
  CounterGame(CounterGame original, const dd::Manager& other);

  [[nodiscard]] Position zero() const { return Position(width); }
  /// The greatest position within the bound.
  [[nodiscard]] Position top(Bound bound) const;
  [[nodiscard]] Positions no_positions() const { return {width, kernels}; }

  dd::Manager manager;
  Player protagonist;
  automata::Turns turns;  ///< never empty, and each has signals unless it is the only one
  automata::Quantifiers quantifiers;
  Kernels kernels;
  std::size_t width;
  std::vector<std::vector<Transition>> transitions;  ///< by source
  std::vector<bool> counts;                          ///< whether a state's counter can pass 1
  Position initial;
};

/// What a search of the bounded games found.
struct Outcome {
  enum class Kind : std::uint8_t {
    won,
    lost,     ///< for a reason that no bound changes, so the opponent wins the real game
    exceeded  ///< lost within the bounds tried, which proves nothing
  };

  Kind kind;
  Bound bound = 0;
  /// If won, the protagonist's permissive strategy: see machine::implement.
  std::optional<automata::Automaton> strategy;
};

/// Most games that can be won are won with a small bound, so a task that has lost one leaves more
/// of the cores to the other contestants.
void note_exceeded(Bound bound);

}  // namespace veil::safraless
