#include "solvers/safraless/antichains/step.hpp"

#include <algorithm>
#include <tuple>

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::safraless {

Step::Step(const CounterGame& game, Bound bound, PositionView position)
    : game_(game),
      within_bound_(game.manager.constant(true)),
      accepted_(game.manager.constant(false)) {
  runtime::checkpoint();
  struct Arrival {
    State state;
    unsigned value;
    const dd::Diagram* letters;
  };
  std::vector<Arrival> arrivals;
  for (State source = 0; source < game.transitions.size(); ++source) {
    if (position[source] == 0) continue;
    for (const Transition& transition : game.transitions[source]) {
      const unsigned value = transition.after(position[source]);
      if (transition.effect == Transition::Effect::doom || value > bound + 1) {
        within_bound_ -= transition.label;
      } else {
        arrivals.push_back({transition.target, value, &transition.label});
      }
    }
  }
  viable_ = within_bound_;

  std::sort(arrivals.begin(), arrivals.end(), [](const Arrival& a, const Arrival& b) {
    return std::tie(a.state, b.value) < std::tie(b.state, a.value);
  });
  for (const auto& [state, value, letters] : arrivals) {
    if (thresholds_.empty() || thresholds_.back().state != state) {
      thresholds_.push_back({state, static_cast<Counter>(value), *letters});
    } else if (thresholds_.back().value == value) {
      thresholds_.back().letters |= *letters;
    } else {
      thresholds_.push_back(
          {state, static_cast<Counter>(value), thresholds_.back().letters | *letters});
    }
  }
  for (const Threshold& threshold : thresholds_) {
    if (!threshold.letters.is_true()) by_danger_.push_back(&threshold);
  }
  std::stable_sort(by_danger_.begin(), by_danger_.end(),
                   [](const Threshold* a, const Threshold* b) { return a->value > b->value; });
}

dd::Diagram Step::leading_below(PositionView won) const {
  dd::Diagram letters = within_bound_;
  for (const Threshold& threshold : thresholds_) {
    if (threshold.value > won[threshold.state] && (letters -= threshold.letters).is_false()) break;
  }
  return letters;
}

void Step::accept(const dd::Diagram& letters) {
  accepted_ |= letters;
  viable_ |= letters;
}

dd::Diagram Step::leading_above(PositionView lost) const {
  dd::Diagram letters = game_.manager.constant(true);
  auto threshold = thresholds_.begin();
  for (State state = 0; state < game_.transitions.size() && !letters.is_false(); ++state) {
    if (lost[state] == 0) continue;
    const Threshold* weakest = nullptr;
    for (; threshold != thresholds_.end() && threshold->state <= state; ++threshold) {
      if (threshold->state == state && threshold->value >= lost[state]) weakest = &*threshold;
    }
    if (weakest == nullptr) return game_.manager.constant(false);
    letters &= weakest->letters;
  }
  return letters;
}

Step::Status Step::status() const {
  if (!game_.quantifiers.forced(game_.protagonist, viable_).is_true()) return Status::lost;
  return game_.quantifiers.forced(game_.protagonist, accepted_).is_true() ? Status::won
                                                                          : Status::open;
}

dd::Diagram Step::critical_letters() const {
  const dd::Manager& manager = game_.manager;
  const Player adversary = opponent(game_.protagonist);
  dd::Diagram letters = manager.constant(true);
  for (std::size_t turn = 0; turn < game_.turns.size(); ++turn) {
    const auto& [player, signals] = game_.turns[turn];
    if (player != adversary) continue;
    letters &= game_.quantifiers.forced(adversary, !viable_, turn + 1);
    const dd::Diagram move = manager.variables(signals);
    for (const ltl::Signal signal : signals) {
      letters -=
          manager.literal(signal) & and_exists(move, letters, manager.literal(signal, false));
    }
  }
  return letters;
}

Step::Proposal Step::propose(std::span<const dd::Diagram> dangers) const {
  const automata::Quantifiers& quantifiers = game_.quantifiers;
  dd::Diagram played = game_.manager.constant(true);
  dd::Diagram options;
  for (std::size_t turn = 0; turn < game_.turns.size(); ++turn) {
    const bool is_own = game_.turns[turn].player == game_.protagonist;
    options = is_own ? played & quantifiers.forced(game_.protagonist, viable_, turn + 1)
                     : played - quantifiers.forced(game_.protagonist, accepted_, turn + 1);
    const dd::Diagram chosen = favourite(turn, options, dangers);
    if (turn + 1 == game_.turns.size())
      return {least_after(chosen), is_own ? options : chosen, chosen};

    const std::vector<dd::Variable> raised = dd::some_assignment(chosen);
    dd::Cube move;
    for (const ltl::Signal signal : game_.turns[turn].signals) {
      move.push_back({signal, base::contains(raised, signal)});
    }
    played &= game_.manager.cube(move);
  }
  return {};
}

/// Goes through the dangers, and then through the thresholds from the highest. The protagonist
/// avoids each that it can, and the opponent reaches each that it can.
dd::Diagram Step::favourite(std::size_t turn, dd::Diagram options,
                            std::span<const dd::Diagram> dangers) const {
  const Player opponent = automata::opponent(game_.protagonist);
  const bool is_own = game_.turns[turn].player == game_.protagonist;
  const auto decide = [&](const dd::Diagram& danger) {
    const dd::Diagram reaching = game_.quantifiers.forced(opponent, danger, turn + 1);
    if (!intersects(options, reaching) || implies(options, reaching)) return;
    options = is_own ? options - reaching : options & reaching;
  };
  std::ranges::for_each(dangers, decide);
  for (const Threshold* threshold : by_danger_) decide(threshold->letters);
  return options;
}

Position Step::least_after(const dd::Diagram& letters) const {
  Position position = game_.zero();
  for (const Threshold& threshold : thresholds_) {
    Counter& counter = position[threshold.state];
    if (counter == 0 && implies(letters, threshold.letters)) counter = threshold.value;
  }
  return position;
}

}  // namespace veil::safraless
