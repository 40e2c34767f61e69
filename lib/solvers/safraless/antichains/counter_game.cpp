#include "solvers/safraless/antichains/counter_game.hpp"

#include <utility>

#include "automata/reduce.hpp"
#include "automata/scc.hpp"
#include "portfolio/schedule.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/transfer.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::safraless {
namespace {

/// Drops the turns without signals, and joins those that then follow one of the same player.
automata::Turns alternating(const automata::Turns& turns) {
  automata::Turns result;
  for (const automata::Turn& turn : turns) {
    if (turn.signals.empty()) continue;
    if (result.empty() || result.back().player != turn.player) result.push_back({turn.player, {}});
    result.back().signals = base::set_union(result.back().signals, turn.signals);
  }
  if (result.empty()) result.push_back({Player::system, {}});
  return result;
}

}  // namespace

CounterGame::CounterGame(const automata::Automaton& violations, Player protagonist,
                         const automata::Turns& all_turns, Kernels kernels)
    : manager(violations.manager),
      protagonist(protagonist),
      turns(alternating(all_turns)),
      quantifiers(manager, turns),
      kernels(kernels),
      width((violations.size() / kernel_width + 1) * kernel_width),
      transitions(violations.size()),
      counts(violations.size()),
      initial(width) {
  const automata::Components sccs = components(violations);
  const std::vector<automata::Cycles> kinds = classify(violations, sccs);
  std::vector<bool> is_doomed(violations.size());
  for (State state = 0; state < violations.size(); ++state) {
    is_doomed[state] = is_accepting_sink(violations, state);
    counts[state] = !is_doomed[state] && kinds[sccs.of[state]] >= automata::Cycles::accepting;
  }
  for (State state = 0; state < violations.size(); ++state) {
    for (const auto& [label, target, priority] : violations.edges[state]) {
      using enum Transition::Effect;
      const bool continues = counts[state] && sccs.of[state] == sccs.of[target];
      const auto effect = !continues ? restart : priority == automata::accepting ? increment : keep;
      transitions[state].push_back({label, target, is_doomed[target] ? doom : effect});
    }
  }
  for (const State state : violations.initial) initial[state] = 1;
}

CounterGame::CounterGame(CounterGame original, const dd::Manager& other)
    : CounterGame(std::move(original)) {
  manager = other;
  quantifiers = automata::Quantifiers(other, turns);
  for (auto& outgoing : transitions) {
    for (Transition& transition : outgoing) transition.label = copy_to(other, transition.label);
  }
}

void note_exceeded(Bound bound) {
  if (bound <= portfolio::schedule::greatest_likely_bound) runtime::halve_share();
}

Position CounterGame::top(Bound bound) const {
  Position position = zero();
  for (State state = 0; state < counts.size(); ++state) {
    position[state] = static_cast<Counter>(counts[state] ? bound + 1 : 1);
  }
  return position;
}

}  // namespace veil::safraless
