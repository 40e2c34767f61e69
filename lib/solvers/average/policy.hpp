#pragma once

#include <cstddef>
#include <vector>

#include "machine/chance.hpp"
#include "model/listed/situations.hpp"

/// Least average costs in a game of situations. Both kinds are found by strategy iteration in
/// floating point, and bounded from below in exact arithmetic.
namespace veil::average {

using model::Situations;
using numbers::Rational;

/// What a machine does in one situation.
struct Decision {
  std::size_t opening = 0;
  std::vector<std::size_t> moves;  ///< by draw

  [[nodiscard]] const Situations::Move& move(const Situations::Situation& situation,
                                             std::size_t draw) const {
    return situation.openings[opening][draw][moves[draw]];
  }
};
/// By situation.
using Policy = std::vector<Decision>;

struct Optimum {
  Policy policy;
  /// No strategy has a lower average, whatever its memory and its coins. It is the policy's own
  /// average unless the game is too large for exact arithmetic.
  Rational lower_bound;
};

/// Solves the mean-payoff game, in which the environment picks the inputs.
Optimum least_worst_average(const Situations& game);
/// Solves the Markov decision process, in which it draws them.
Optimum least_expected_average(const Situations& game);

/// The policy that takes the first opening and the first moves.
Policy first_policy(const Situations& game);
/// The machine whose states are the situations that the policy reaches. All its chances are 1.
machine::ChanceMachine machine_of(const Situations& game, const Policy& policy);
/// A row of a machine that makes the move.
machine::ChanceMachine::Row row_of(const Situations& game, const Situations::Move& move,
                                   Rational chance, automata::State target);

}  // namespace veil::average
