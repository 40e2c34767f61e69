#include "solvers/safraless/antichains/lemma.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::safraless {
namespace {

/// Why a position is lost, as a monotone formula over its counters and the letter.
class Proof {
 public:
  /// Without a bound, only doomed states and final lemmas count.
  Proof(const CounterGame& game, std::optional<Bound> bound, PositionView lost,
        const std::vector<const Lemma*>& reasons)
      : game_(game) {
    base::Numbering<std::pair<State, Counter>> goals;
    std::multimap<State, std::uint32_t> goals_by_state;
    for (const Lemma* reason : reasons) {
      if (!bound && !reason->is_final) continue;
      auto& conjunction = reasons_.emplace_back();
      for (State state = 0; state < game.transitions.size(); ++state) {
        if (reason->position[state] == 0) continue;
        const std::uint32_t known = goals.size();
        conjunction.push_back(goals({state, reason->position[state]}));
        if (goals.size() > known) goals_by_state.emplace(state, known);
      }
    }
    ways_.resize(goals.size());
    for (State source = 0; source < game.transitions.size(); ++source) {
      if (lost[source] == 0) continue;
      for (const Transition& transition : game.transitions[source]) {
        const auto add = [&](std::vector<Way>& ways, unsigned value) {
          if (transition.after(lost[source]) < value) return;
          const unsigned gain = transition.effect == Transition::Effect::increment ? 1 : 0;
          ways.push_back(
              {source, static_cast<Counter>(std::max(value, 1 + gain) - gain), &transition.label});
          needs_[source].push_back(ways.back().needed);
        };
        if (transition.effect == Transition::Effect::doom) add(fatal_, 1);
        if (transition.effect == Transition::Effect::increment && bound) add(fatal_, *bound + 2);
        for (auto [goal, end] = goals_by_state.equal_range(transition.target); goal != end;
             ++goal) {
          add(ways_[goal->second], goals[goal->second].second);
        }
      }
    }
  }

  [[nodiscard]] bool shows_lost(const Position& position) const {
    runtime::checkpoint();
    const auto letters_of = [&](const std::vector<Way>& ways) {
      dd::Diagram letters = game_.manager.constant(false);
      for (const Way& way : ways) {
        if (position[way.source] >= way.needed) letters |= *way.letters;
      }
      return letters;
    };
    std::vector<dd::Diagram> reaching;
    reaching.reserve(ways_.size());
    for (const auto& ways : ways_) reaching.push_back(letters_of(ways));
    dd::Diagram losing = letters_of(fatal_);
    for (const auto& conjunction : reasons_) {
      dd::Diagram letters = game_.manager.constant(true);
      for (const std::uint32_t goal : conjunction) letters &= reaching[goal];
      losing |= letters;
    }
    return game_.quantifiers.forced(opponent(game_.protagonist), losing).is_true();
  }

  /// For each state that takes part, the values of its counter at which something changes.
  [[nodiscard]] const std::map<State, std::vector<Counter>>& needs() const { return needs_; }

 private:
  /// A run in `source` whose counter is at least `needed` reaches some goal on these letters.
  struct Way {
    State source;
    Counter needed;
    const dd::Diagram* letters;
  };

  const CounterGame& game_;
  std::vector<Way> fatal_;
  std::vector<std::vector<Way>> ways_;               ///< by goal: a state with a least counter
  std::vector<std::vector<std::uint32_t>> reasons_;  ///< each a conjunction of goals
  std::map<State, std::vector<Counter>> needs_;
};

/// Clears as many of the states as the proof allows, by halves, since most are usually idle.
void clear_idle(const Proof& proof, Position& position, std::span<const State> states) {
  if (states.empty()) return;
  Position trial = position;
  for (const State state : states) trial[state] = 0;
  if (proof.shows_lost(trial)) {
    position = std::move(trial);
  } else if (states.size() > 1) {
    clear_idle(proof, position, states.first(states.size() / 2));
    clear_idle(proof, position, states.subspan(states.size() / 2));
  }
}

Position minimal(const Proof& proof, Position position, PositionView lost) {
  std::vector<State> states;
  for (const auto& [state, values] : proof.needs()) {
    position[state] = lost[state];
    states.push_back(state);
  }
  // Low counters go first, as they are the less likely to matter.
  std::stable_sort(states.begin(), states.end(),
                   [&](State a, State b) { return lost[a] < lost[b]; });
  clear_idle(proof, position, states);
  for (const State state : states) {
    if (position[state] == 0) continue;
    const std::vector<Counter> values = base::sorted_set(proof.needs().at(state));
    position[state] = *std::partition_point(values.begin(), values.end() - 1, [&](Counter value) {
      position[state] = value;
      return !proof.shows_lost(position);
    });
  }
  return position;
}

}  // namespace

Lemma generalize(const CounterGame& game, Bound bound, PositionView lost,
                 const std::vector<const Lemma*>& reasons) {
  const Proof unbounded(game, std::nullopt, lost, reasons);
  if (unbounded.shows_lost({lost.begin(), lost.end()})) {
    return {minimal(unbounded, game.zero(), lost), true};
  }
  return {minimal(Proof(game, bound, lost, reasons), game.zero(), lost), false};
}

}  // namespace veil::safraless
