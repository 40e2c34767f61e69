#include "solvers/safraless/antichains/backward.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "solvers/safraless/antichains/stability.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::safraless {
namespace {

/// The transitions that one letter enables, with their sources.
using Action = std::vector<std::pair<State, const Transition*>>;

/// The actions of the letters, without those that enable all that another does.
std::vector<Action> minimal_actions(const CounterGame& game, dd::Diagram letters) {
  std::map<dd::Diagram, Action> by_label;
  for (State source = 0; source < game.transitions.size(); ++source) {
    for (const Transition& transition : game.transitions[source]) {
      if (intersects(letters, transition.label)) {
        by_label[transition.label].emplace_back(source, &transition);
      }
    }
  }
  // Some 300 MB; the forward search goes on without this solver.
  constexpr std::size_t max_entries = 20'000'000;
  std::vector<Action> actions;
  for (std::size_t entries = 0; !letters.is_false(); entries += actions.back().size()) {
    runtime::checkpoint();
    if (entries > max_entries) throw runtime::TooLarge("a move has too many replies");
    Action& action = actions.emplace_back();
    dd::Diagram best = letters;
    dd::Diagram no_better = letters;
    for (const auto& [label, transitions] : by_label) {
      if (implies(best, label)) {
        action.insert(action.end(), transitions.begin(), transitions.end());
        no_better &= label;
      } else {
        best -= label;
      }
    }
    letters -= no_better;
  }
  return actions;
}

/// The actions of a critical move are the same for every bound, so one object serves them all.
class Fixpoint {
 public:
  explicit Fixpoint(const CounterGame& game)
      : game_(game), winning_(game.no_positions()), check_stability_(game) {}

  Outcome solve(Bound bound) {
    top_ = game_.top(bound);
    winning_ = game_.no_positions();
    winning_.add(top_);
    for (;;) {
      runtime::report_size("k", bound);
      runtime::report_size("antichain_size", winning_.size());
      const auto start = winning_.above(game_.initial);
      if (!start) return {Outcome::Kind::exceeded, bound};
      auto checked = check_stability_(bound, winning_, *start);
      if (auto* strategy = std::get_if<automata::Automaton>(&checked)) {
        return {Outcome::Kind::won, bound, std::move(*strategy)};
      }
      const dd::Diagram& critical = std::get<dd::Diagram>(checked);
      auto known = actions_.find(critical);
      if (known == actions_.end()) {
        known = actions_.emplace(critical, minimal_actions(game_, critical)).first;
      }
      refine(known->second);
    }
  }

 private:
  /// The greatest position from which the action leads to at most `after`.
  [[nodiscard]] Position predecessor(PositionView after, const Action& action) const {
    Position before = top_;
    for (const auto& [source, transition] : action) {
      const Counter room = after[transition->target];
      if (room == 0 || transition->effect == Transition::Effect::doom) {
        before[source] = 0;
      } else if (transition->effect != Transition::Effect::restart) {
        before[source] = std::min<Counter>(
            before[source], transition->effect == Transition::Effect::increment ? room - 1 : room);
      }
    }
    return before;
  }

  /// Keeps the positions from which some action stays in the antichain.
  void refine(const std::vector<Action>& actions) {
    const Positions safe = maximal_of(
        game_.no_positions(), winning_.size() * actions.size(), game_.width,
        [&](std::size_t i, Positions& found) {
          found.add_maximal(predecessor(winning_[i / actions.size()], actions[i % actions.size()]));
        });
    Positions kept = std::move(winning_);
    const Positions unsafe = kept.extract_unless_below(safe);
    // What is kept stays maximal, since each meet is below another position of the old antichain.
    const Positions lowered =
        maximal_of(game_.no_positions(), unsafe.size(), safe.size() * game_.width,
                   [&](std::size_t i, Positions& found) {
                     const Positions meets = safe.met_with(unsafe[i]);
                     for (std::size_t k = 0; k < meets.size(); ++k) {
                       if (!kept.above(meets[k])) found.add_maximal(meets[k]);
                     }
                   });
    kept.add_all(lowered);
    winning_ = std::move(kept);
    winning_.sort();  // so that the next critical move does not depend on the threads
  }

  const CounterGame& game_;
  Position top_;
  Positions winning_;
  StabilityCheck check_stability_;
  std::map<dd::Diagram, std::vector<Action>> actions_;
};

}  // namespace

Outcome solve_backward(const CounterGame& game, Bound bound) { return Fixpoint(game).solve(bound); }

Outcome solve_backward(const CounterGame& game) {
  const bool has_counters =
      std::find(game.counts.begin(), game.counts.end(), true) != game.counts.end();
  Fixpoint fixpoint(game);
  for (Bound bound = 1;; bound = std::min(bound + 1 + bound / 2, greatest_bound)) {
    Outcome outcome = fixpoint.solve(bound);
    if (outcome.kind == Outcome::Kind::exceeded && !has_counters) {
      outcome.kind = Outcome::Kind::lost;
    }
    if (outcome.kind != Outcome::Kind::exceeded || bound == greatest_bound) return outcome;
    note_exceeded(bound);
  }
}

}  // namespace veil::safraless
