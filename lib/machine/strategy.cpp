#include "machine/strategy.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "automata/reduce.hpp"
#include "machine/responses.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::machine {
namespace {

using automata::Edge;
using automata::State;

/// A state of an incompletely specified machine.
struct PartialState {
  dd::Diagram allowed;  ///< the letters that it may produce
  /// Disjoint sets of inputs with their successors. After any other input, anything wins.
  std::vector<std::pair<dd::Diagram, State>> successors;
};

/// The letters of the edges, after fixing each output that is set too early to choose between the
/// edges.
dd::Diagram committed_letters(const std::vector<Edge>& edges, const automata::Turns& turns) {
  dd::Diagram letters = edges.front().label.manager().constant(false);
  ltl::SignalSet tested;
  for (const Edge& edge : edges) {
    letters |= edge.label;
    tested = base::set_union(tested, dd::support(edge.label));
  }
  return commit(letters, turns, tested);
}

/// Picks one successor for each state and input, and prefers one that is needed anyway.
std::vector<PartialState> choose_successors(const automata::Automaton& strategy,
                                            const automata::Turns& turns) {
  const dd::Manager& manager = strategy.manager;
  const ltl::SignalSet own = signals_of(turns, automata::Player::system);
  const bool has_early_outputs = own != late_signals(turns);
  const dd::Diagram outputs = manager.variables(own);
  std::vector<bool> is_free(strategy.size());
  for (State state = 0; state < strategy.size(); ++state) {
    is_free[state] = is_accepting_sink(strategy, state);
  }

  std::vector<bool> is_needed = is_free;
  is_needed[strategy.initial.front()] = true;
  base::Numbering<State> reached;
  std::vector<PartialState> partials;
  for (State number = reached(strategy.initial.front()); number < reached.size(); ++number) {
    runtime::checkpoint();
    std::vector<Edge> edges = strategy.edges[reached[number]];
    std::stable_partition(edges.begin(), edges.end(),
                          [&](const Edge& e) { return is_needed[e.target]; });
    std::stable_partition(edges.begin(), edges.end(),
                          [&](const Edge& e) { return is_free[e.target]; });
    const dd::Diagram choice =
        has_early_outputs ? committed_letters(edges, turns) : manager.constant(true);
    PartialState partial{manager.constant(false)};
    dd::Diagram open = manager.constant(true);
    for (const Edge& edge : edges) {
      const dd::Diagram letters = edge.label & choice & open;
      if (letters.is_false()) continue;
      const dd::Diagram inputs = exists(outputs, letters);
      partial.allowed |= letters;
      open -= inputs;
      is_needed[edge.target] = true;
      if (!is_free[edge.target]) partial.successors.emplace_back(inputs, reached(edge.target));
    }
    partials.push_back(std::move(partial));
  }
  return partials;
}

/// Merges partial states greedily. Two can merge if some outputs suit both and their successors can
/// merge too.
class StateMerger {
 public:
  StateMerger(std::vector<PartialState> partials, const automata::Turns& turns)
      : partials_(std::move(partials)),
        quantifiers_(partials_.front().allowed.manager(), turns),
        leaders_(partials_.size()) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
    std::vector<State> kept;
    for (State partial = 0; partial < partials_.size() && effort_ < max_effort; ++partial) {
      if (leader(partial) != partial) continue;
      if (std::none_of(kept.begin(), kept.end(), [&](State other) {
            return leader(other) == other && try_merge(other, partial);
          })) {
        kept.push_back(partial);
      }
    }
  }

  [[nodiscard]] State leader(State partial) const {
    while (leaders_[partial] != partial) partial = leaders_[partial];
    return partial;
  }
  const PartialState& operator[](State partial) const { return partials_[partial]; }

 private:
  /// Keeps the cost of a machine near that of the verdict, however large the strategy is.
  static constexpr std::size_t max_effort = 300'000;

  struct Change {
    State kept, absorbed;
    dd::Diagram allowed;
    std::size_t successors;
  };

  bool try_merge(State first, State second) {
    runtime::checkpoint();
    std::vector<Change> changes;
    std::vector<std::pair<State, State>> pending{{first, second}};
    while (!pending.empty()) {
      const auto [kept, absorbed] =
          std::minmax({leader(pending.back().first), leader(pending.back().second)});
      pending.pop_back();
      if (kept == absorbed) continue;
      ++effort_;
      PartialState& partial = partials_[kept];
      dd::Diagram allowed = partial.allowed & partials_[absorbed].allowed;
      if (!quantifiers_.forced(automata::Player::system, allowed).is_true()) {
        undo(changes);
        return false;
      }
      changes.push_back(
          {kept, absorbed, std::exchange(partial.allowed, allowed), partial.successors.size()});
      leaders_[absorbed] = kept;
      for (auto [inputs, target] : partials_[absorbed].successors) {
        effort_ += changes.back().successors / 8;
        for (std::size_t i = 0; i < changes.back().successors && !inputs.is_false(); ++i) {
          if (!intersects(inputs, partial.successors[i].first)) continue;
          inputs -= partial.successors[i].first;
          pending.emplace_back(target, partial.successors[i].second);
        }
        if (!inputs.is_false()) partial.successors.emplace_back(inputs, target);
      }
    }
    return true;
  }

  void undo(std::vector<Change>& changes) {
    for (; !changes.empty(); changes.pop_back()) {
      const Change& change = changes.back();
      leaders_[change.absorbed] = change.absorbed;
      partials_[change.kept].allowed = change.allowed;
      partials_[change.kept].successors.resize(change.successors);
    }
  }

  std::vector<PartialState> partials_;
  automata::Quantifiers quantifiers_;
  std::vector<State> leaders_;
  std::size_t effort_ = 0;
};

}  // namespace

Machine implement(const automata::Automaton& strategy, const automata::Turns& turns) {
  const dd::Manager& manager = strategy.manager;
  const StateMerger merger(choose_successors(strategy, turns), turns);
  Machine machine{manager, signals_of(turns, automata::Player::environment),
                  signals_of(turns, automata::Player::system)};
  base::Numbering<State> reached;
  for (State state = reached(0); state < reached.size(); ++state) {
    runtime::checkpoint();
    const PartialState& partial = merger[reached[state]];
    dd::Diagram next = manager.terminal(state);
    dd::Diagram specified = manager.constant(false);
    for (const auto& [inputs, target] : partial.successors) {
      next = ite(inputs, manager.terminal(reached(merger.leader(target))), next);
      specified |= inputs;
    }
    machine.states.push_back({restrict_to(next, specified), responses(partial.allowed, turns)});
  }
  return minimize(machine);
}

}  // namespace veil::machine
