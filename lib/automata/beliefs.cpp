#include "automata/beliefs.hpp"

#include <algorithm>
#include <deque>
#include <optional>
#include <unordered_map>
#include <utility>

#include "automata/translate/symbolic_tableau.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {
namespace {

/// A set of states of the tableau is held as the steps that leave it: a diagram over the letter,
/// the secret's value and the next state. Sets that differ only in what no step can tell are equal.
using Steps = dd::Diagram;

/// The states of the words in which the secret was false at one past step, and for how many more
/// steps one of those words must still fit what she sees.
struct Alibi {
  Steps steps;
  ltl::Hindsight remaining;

  friend bool operator==(const Alibi&, const Alibi&) = default;
  [[nodiscard]] std::size_t hash() const { return base::mix(steps.hash(), remaining); }
};

/// The belief, and the alibis that no other implies.
using Knowledge = std::pair<Steps, std::vector<Alibi>>;

class BeliefAutomaton final : public LazyAutomaton {
 public:
  BeliefAutomaton(Compiler& compiler, const ltl::Opacity& opacity, const dd::Manager& manager,
                  const std::vector<dd::Diagram>& visible)
      : tableau_(compiler, opacity.known, opacity.secret),
        hindsight_(opacity.hindsight),
        manager_(manager),
        visible_(opacity.visible()),
        unseen_(tableau_.manager.variables(
            base::set_union(base::set_difference(tableau_.signals, visible_), {tableau_.truth}))),
        next_(tableau_.manager.variables(tableau_.next)),
        leaving_(tableau_.manager, tableau_.steps, tableau_.now) {
    for (std::size_t i = 0; i < visible.size(); ++i)
      arguments_.emplace_back(visible_[i], visible[i]);
    states_({leaving_(tableau_.initial), {}});
  }

  [[nodiscard]] State size() const override { return states_.size(); }
  [[nodiscard]] bool is_rejecting_sink(State state) const override {
    return states_[state].first.is_false();
  }
  [[nodiscard]] bool is_accepting_sink(State /*state*/) const override { return false; }
  [[nodiscard]] Priority greatest_priority() const override { return 1; }

  const std::vector<Edge>& edges(State state) override {
    if (state >= edges_.size()) edges_.resize(state + std::size_t{1});
    if (edges_[state].empty()) edges_[state] = exported(successors(states_[state]));
    return edges_[state];
  }

 private:
  /// Splits the observations by where they lead the belief and each alibi. An observation that
  /// leaves an alibi empty tells her the secret.
  std::vector<Edge> successors(const Knowledge& knowledge) {
    const auto& [belief, old_alibis] = knowledge;
    // Over the observation and the next state: the belief, and then the alibis.
    std::vector<dd::Diagram> images{
        exists(unseen_, belief),
        and_exists(unseen_, belief, tableau_.manager.literal(tableau_.truth, false))};
    std::vector<ltl::Hindsight> remaining{0, hindsight_};
    for (const auto& [steps, left] : old_alibis) {
      images.push_back(exists(unseen_, steps));
      remaining.push_back(left == ltl::forever ? left : left - 1);
    }
    dd::Diagram open = tableau_.manager.constant(true);
    for (const dd::Diagram& image : images) open &= exists(next_, image);

    std::vector<Edge> edges;
    const Priority leak = belief.is_false() ? 1 : 0;
    if (!open.is_true())
      edges.push_back({!open, states_({tableau_.manager.constant(false), {}}), leak});
    while (!open.is_false()) {
      runtime::checkpoint();
      const dd::Diagram observation = some_observation(open);
      dd::Diagram alike = open;
      Knowledge next;
      for (std::size_t i = 0; i < images.size(); ++i) {
        if (i > 0 && remaining[i] == 0) continue;
        const dd::Diagram states = restrict_to(images[i], observation);
        alike -= exists(next_, restrict_to(images[i], alike) ^ states);
        if (i == 0) {
          next.first = steps_from(states);
        } else if (const Steps& steps = steps_from(states); steps != next.first) {
          add_alibi(next.second, {steps, remaining[i]});
        }
      }
      std::ranges::sort(next.second, {}, [](const Alibi& alibi) { return alibi.steps.id(); });
      edges.push_back({alike, states_(next), 0});
      open -= alike;
    }
    merge_edges(edges);
    return edges;
  }

  [[nodiscard]] dd::Diagram some_observation(const dd::Diagram& letters) const {
    const ltl::SignalSet raised = dd::some_assignment(letters);
    dd::Cube cube;
    for (const ltl::Signal signal : visible_)
      cube.push_back({signal, base::contains(raised, signal)});
    return tableau_.manager.cube(cube);
  }

  const Steps& steps_from(const dd::Diagram& next_states) {
    if (const auto known = steps_.find(next_states); known != steps_.end()) return known->second;
    return steps_.emplace(next_states, leaving_(compose(next_states, tableau_.to_now)))
        .first->second;
  }

  /// Keeps only the least alibis, since a set of states cannot run empty before a subset of it
  /// does.
  static void add_alibi(std::vector<Alibi>& alibis, const Alibi& added) {
    const auto ensures = [](const Alibi& a, const Alibi& b) {
      return a.remaining >= b.remaining && implies(a.steps, b.steps);
    };
    if (std::ranges::any_of(alibis, [&](const Alibi& old) { return ensures(old, added); })) return;
    std::erase_if(alibis, [&](const Alibi& old) { return ensures(added, old); });
    alibis.push_back(added);
  }

  /// The edges in the caller's manager, over the leaf's arguments.
  [[nodiscard]] std::vector<Edge> exported(std::vector<Edge> edges) const {
    const StoredAutomaton stored({tableau_.manager, {}, {std::move(edges)}});
    return std::move(stored.load(manager_, arguments_).edges.front());
  }

  SymbolicTableau tableau_;
  ltl::Hindsight hindsight_;
  dd::Manager manager_;
  ltl::SignalSet visible_;
  dd::Substitution arguments_;
  dd::Diagram unseen_;
  dd::Diagram next_;
  dd::Image leaving_;
  std::unordered_map<dd::Diagram, Steps, base::Hash> steps_;
  base::Numbering<Knowledge> states_;
  std::deque<std::vector<Edge>> edges_;
};

}  // namespace

std::unique_ptr<LazyAutomaton> belief_automaton(Compiler& compiler, const ltl::Opacity& opacity,
                                                const dd::Manager& manager,
                                                const std::vector<dd::Diagram>& visible) {
  return std::make_unique<BeliefAutomaton>(compiler, opacity, manager, visible);
}

}  // namespace veil::automata
