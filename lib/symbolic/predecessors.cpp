#include "symbolic/predecessors.hpp"

#include <utility>

#include "support/dd/inspect.hpp"

namespace veil::symbolic {

using automata::Player;

Predecessors::Predecessors(const automata::Turns& turns, ByPlayer<dd::Diagram> ends,
                           const dd::Diagram& states)
    : ending_(std::move(ends)) {
  for (std::size_t i = turns.size(); i-- > 0;) {
    const automata::Turn& turn = turns[i];
    if (turn.signals.empty()) continue;
    const dd::Diagram signals = ending_.system.manager().variables(turn.signals);
    dd::Diagram& wins = ending_[turn.player];
    dd::Diagram& losses = ending_[opponent(turn.player)];
    const dd::Diagram legal = !losses;
    wins = exists(signals, wins);
    losses = forall(signals, losses);
    moves_.push_back({turn.player, signals, simplified(legal, states - wins - losses)});
  }
  ending_ = {simplified(ending_.system, states), simplified(ending_.environment, states)};
}

dd::Diagram Predecessors::operator()(Player player, dd::Diagram goal) const {
  for (const auto& [mover, signals, legal] : moves_) {
    goal = mover == player ? and_exists(signals, legal, goal) : !and_exists(signals, legal, !goal);
  }
  return ending_[player] | (goal - ending_[opponent(player)]);
}

}  // namespace veil::symbolic
