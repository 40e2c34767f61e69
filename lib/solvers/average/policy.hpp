#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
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

/// The machine's best moves in a situation, and the draw that is worst even for those.
template <class Number>
struct BestMoves {
  Decision decision;
  std::size_t worst_draw = 0;
  Number value = 0;  ///< of the move after that draw
};

/// The best reply that begins with the opening. `value_of` takes a move, and lower is better.
template <class Number, class Value>
BestMoves<Number> reply_after(const Situations::Situation& situation, std::size_t opening,
                              const Value& value_of) {
  BestMoves<Number> reply{{opening}};
  for (const std::vector<Situations::Move>& moves : situation.openings[opening]) {
    std::pair<Number, std::size_t> best{value_of(moves.front()), 0};
    for (std::size_t i = 1; i < moves.size(); ++i) best = std::min(best, {value_of(moves[i]), i});
    if (reply.decision.moves.empty() || best.first > reply.value) {
      reply.value = std::move(best.first);
      reply.worst_draw = reply.decision.moves.size();
    }
    reply.decision.moves.push_back(best.second);
  }
  return reply;
}

/// The best reply among all openings.
template <class Number, class Value>
BestMoves<Number> best_reply(const Situations::Situation& situation, const Value& value_of) {
  BestMoves<Number> best = reply_after<Number>(situation, 0, value_of);
  for (std::size_t opening = 1; opening < situation.openings.size(); ++opening) {
    BestMoves<Number> other = reply_after<Number>(situation, opening, value_of);
    if (other.value < best.value) best = std::move(other);
  }
  return best;
}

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
/// The machine that sets no signal any more once an input has broken the assumptions, that is, once
/// its rows do not answer one. Budgets bind on such runs too, and without masks they cost nothing.
machine::ChanceMachine with_idle_state(machine::ChanceMachine table);
/// A row of a machine that makes the move.
machine::ChanceMachine::Row row_of(const Situations& game, const Situations::Move& move,
                                   Rational chance, automata::State target);

}  // namespace veil::average
