#include "symbolic/attractors.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "symbolic/invariant.hpp"

namespace veil::symbolic {
namespace {

using automata::Player;

bool holds_initially(const dd::Diagram& states) { return dd::evaluate(states, {}) != 0; }

}  // namespace

Subgame Subgame::of(const Arena& arena) {
  const dd::Diagram none = arena.model.manager().constant(false);
  return {!none, {none, none}, {none, none}, {}, true};
}

bool Subgame::is_over() const {
  return states.is_false() || (is_outermost && !holds_initially(states));
}

std::optional<Plan> Subgame::winning_plan() && {
  return holds_initially(won.system) ? std::optional(std::move(plan)) : std::nullopt;
}

Attractors::Attractors(const Arena& arena, Record record)
    : arena_(arena),
      record_(record),
      ends_(arena.decided),
      open_(!(ends_.system | ends_.environment)),
      predecessors_(arena.model.turns, ends_, arena.model.manager().constant(true)),
      step_(arena.model.step()) {}

void Attractors::award(Player player, const dd::Diagram& states, Subgame& game) const {
  // Transitions that are still open end in the subgame, so the rest of the states do not matter.
  const dd::Diagram targets = restrict_to(states, game.states);
  game.won[player] |= states;
  game.states -= states;
  if (game.is_over()) return;
  game.decided[player] |= compose(targets, step_) - game.decided[opponent(player)];
}

bool Attractors::attract_once(Player player, Subgame& game) const {
  if (game.is_over()) return false;
  runtime::checkpoint();
  const dd::Diagram states = predecessors_(player, game.decided[player]) & game.states;
  if (states.is_false()) return false;
  if (player == Player::system && record_ == Record::plan) {
    game.plan.push_back({states, {ends_.system, open_, game.decided.system}});
  }
  award(player, states, game);
  return true;
}

void Attractors::attract(Player player, Subgame& game) const {
  while (attract_once(player, game)) continue;
}

void Attractors::award_rest(Player player, Subgame& game, std::vector<Layer::Phase> phases) const {
  if (game.is_over()) return;
  if (player == Player::system && record_ == Record::plan) {
    game.plan.push_back(
        {game.states, {ends_.system, open_, !game.decided.environment}, std::move(phases)});
  }
  game.won[player] |= std::exchange(game.states, game.states.manager().constant(false));
}

/// The first states to be attracted are mostly those in which a latch records a broken rule, so the
/// transitions into them bring the rules of the game.
Subgame Attractors::undecided() {
  Subgame game = Subgame::of(arena_);
  for (const Player player : {Player::environment, Player::system}) attract_once(player, game);
  narrow_to(game);
  for (const Player player : {Player::environment, Player::system}) attract(player, game);
  narrow_to(game);
  return game;
}

/// Lets the transitions that leave the outermost subgame end the game.
void Attractors::narrow_to(Subgame& game) {
  if (game.is_over()) return;
  for (const Player player : {Player::environment, Player::system}) {
    ends_[player] |=
        std::exchange(game.decided[player], game.states.manager().constant(false)) & open_;
  }
  open_ = !(ends_.system | ends_.environment);
  const dd::Diagram inner = open_ & game.states;
  for (auto& [latch, next] : step_) next = simplified(next, inner);
  game.states &= invariant(arena_.model, step_, open_, game.states);
  predecessors_ = Predecessors(arena_.model.turns, ends_, game.states);
}

bool Attractors::occur_in(const Subgame& game, const dd::Diagram& transitions) const {
  return intersects(open_,
                    (transitions & game.states) - game.decided.system - game.decided.environment);
}

/// Where the player cannot force a goal and loses without it, the other player wins. The rest is
/// the player's once a whole round of the goals has lost nothing.
void Attractors::pursue(Player player, const Goals& goals, Subgame& game,
                        const std::function<void(std::size_t, Subgame&)>& solve_without) const {
  const Player other = opponent(player);
  const dd::Diagram none = game.states.manager().constant(false);
  const auto after = [&](std::size_t index) { return goals(index + 1) ? index + 1 : 0; };
  std::vector<Layer::Phase> phases;
  bool is_stable = !goals(0);
  for (std::size_t index = 0, start = 0; !is_stable && !game.is_over(); index = after(index)) {
    const dd::Diagram goal = goals(index).value();
    Subgame inner{game.states, game.decided, {none, none}};
    inner.decided[player] |= goal - game.decided[other];
    attract(player, inner);
    solve_without(index, inner);

    if (inner.won[other].is_false()) {
      is_stable = after(index) == start;
      if (player == Player::system) phases.push_back({goal, std::move(inner.plan)});
      continue;
    }
    start = after(index);
    phases.clear();
    if (other == Player::system) std::ranges::move(inner.plan, std::back_inserter(game.plan));
    award(other, inner.won[other], game);
    attract(other, game);
  }
  award_rest(player, game, std::move(phases));
}

std::optional<Plan> solve_safety_game(const Arena& arena, Record record) {
  const Attractors attractors(arena, record);
  Subgame game = Subgame::of(arena);
  attractors.attract(Player::environment, game);
  attractors.award_rest(Player::system, game, {});
  return std::move(game).winning_plan();
}

}  // namespace veil::symbolic
