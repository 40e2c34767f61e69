#include "check/observer/step_secret.hpp"

#include <algorithm>
#include <deque>
#include <functional>
#include <map>
#include <utility>

#include "check/symbolic/fair_paths.hpp"
#include "support/base/numbering.hpp"

namespace veil::check {
namespace {

/// For how many more steps a set of alibis must not run out. Her whole belief has a horizon above
/// all others.
using Horizon = std::uint64_t;
constexpr Horizon whole_belief = Horizon{ltl::forever} + 1;

Horizon one_step_later(Horizon horizon) { return horizon >= ltl::forever ? horizon : horizon - 1; }

/// A breadth-first search that guesses the step of which she learns. Until that step it follows her
/// belief, and from there on the step's alibis. So it needs no sets of beliefs.
class LeakSearch {
 public:
  LeakSearch(SymbolicModel& model, const TransitionSystem& runs, const StepSecret& secret)
      : secret_(secret),
        observer_(*secret.observer),
        runs_(model, runs, {observer_.signals(), {}}) {}

  std::optional<problem::Leak> run() {
    if (runs_.initial().is_false()) return std::nullopt;
    nodes_.push_back({observer_.initial(), whole_belief, runs_.initial(), {}});
    explored_[observer_.initial()][whole_belief] = runs_.initial();
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      if (const auto end = expand(nodes_[i])) return witness(*end);
      if (i + 1 == nodes_.size()) admit_next_level();
    }
    return std::nullopt;
  }

 private:
  struct Node;
  struct Arc {
    const Node* source;
    dd::Diagram letters;
  };
  /// The states of `runs` that come with one belief, or one set of alibis, at one depth.
  struct Node {
    dd::Diagram belief;
    Horizon horizon;
    dd::Diagram runs;
    std::vector<Arc> arcs;  ///< into it
  };

  /// Returns an arc on which alibis run out, if there is one.
  std::optional<Arc> expand(const Node& node) {
    const bool is_whole = node.horizon == whole_belief;
    const dd::Diagram& moves = runs_.successors(node.runs);
    const dd::Diagram letters = runs_.letters_of(moves);
    const dd::Diagram& next = observer_.successors(node.belief);
    const dd::Diagram& alibis =
        is_whole ? observer_.successors(node.belief, secret_.innocent) : next;
    if (dd::Diagram telling = letters - observer_.letters_of(alibis); !telling.is_false()) {
      return Arc{&node, std::move(telling)};
    }

    const auto follow = [&](const dd::Diagram& successors, Horizon horizon) {
      for (const auto& [label, beliefs] : observer_.split(letters, {successors})) {
        const dd::Diagram runs = runs_.states_of(moves, label);
        Node& target =
            next_level_.try_emplace({horizon, beliefs[0]}, Node{beliefs[0], horizon, runs, {}})
                .first->second;
        target.runs |= runs;
        target.arcs.push_back({&node, label});
      }
    };
    if (is_whole) follow(next, whole_belief);
    const Horizon horizon = is_whole ? secret_.hindsight : one_step_later(node.horizon);
    if (horizon > 0 && !(is_whole && alibis == next)) follow(alibis, horizon);
    return std::nullopt;
  }

  /// Admits the nodes of the next depth, without the runs that were explored with the same belief
  /// and a horizon at least as far.
  void admit_next_level() {
    for (auto& [key, node] : std::exchange(next_level_, {})) {
      std::map<Horizon, dd::Diagram>& explored = explored_[node.belief];
      for (auto old = explored.lower_bound(node.horizon); old != explored.end(); ++old) {
        node.runs -= old->second;
      }
      if (node.runs.is_false()) continue;
      explored.try_emplace(node.horizon, node.runs).first->second |= node.runs;
      nodes_.push_back(std::move(node));
    }
  }

  problem::Leak witness(const Arc& end) {
    const StepGraph& graph = runs_.graph();
    Path path{{}, graph.some_state(graph.successors(end.source->runs, end.letters) & runs_.live())};
    dd::Diagram state = path.end;
    const auto sources = [&](const Arc& arc) {
      return graph.predecessors(state, arc.letters & arc.source->runs);
    };
    std::size_t steps_before = 0;
    for (const Arc* arc = &end; arc != nullptr;) {
      const dd::Diagram source = graph.some_state(sources(*arc));
      path.letters.push_back(graph.some_letter(source, arc->letters, std::exchange(state, source)));
      if (arc->source->horizon == whole_belief) ++steps_before;
      const std::vector<Arc>& arcs = arc->source->arcs;
      const auto into = std::ranges::find_if(arcs, [&](auto& a) { return !sources(a).is_false(); });
      arc = into == arcs.end() ? nullptr : &*into;
    }
    std::ranges::reverse(path.letters);
    const std::size_t known_at = path.letters.size() - 1;
    return {FairCycles(graph, runs_.live(), Acceptance(graph)).close(std::move(path), runs_.live()),
            true, steps_before - 1, known_at};
  }

  const StepSecret& secret_;
  Estimator& observer_;
  Estimator runs_;
  std::deque<Node> nodes_;
  std::map<std::pair<Horizon, dd::Diagram>, Node, std::greater<>> next_level_;
  std::unordered_map<dd::Diagram, std::map<Horizon, dd::Diagram>, base::Hash> explored_;
};

/// A state is her belief, followed by the alibis of the steps that must still stay unknown.
class OpacityAutomaton {
 public:
  explicit OpacityAutomaton(StepSecret secret) : secret_(std::move(secret)) {
    states_({{secret_.observer->initial(), whole_belief}});
  }

  std::vector<automata::Edge> edges(automata::State number, dd::Diagram letters) {
    Estimator& observer = *secret_.observer;
    const State& state = states_[number];
    std::vector<dd::Diagram> successors;
    std::vector<Horizon> horizons;
    const auto follow = [&](const dd::Diagram& next, Horizon horizon) {
      letters &= observer.letters_of(next);
      if (horizon == 0) return;
      successors.push_back(next);
      horizons.push_back(horizon);
    };
    for (const auto& [belief, horizon] : state) {
      follow(observer.successors(belief), one_step_later(horizon));
    }
    follow(observer.successors(state.front().first, secret_.innocent), secret_.hindsight);

    std::vector<automata::Edge> edges;
    for (const auto& [label, beliefs] : observer.split(letters, std::move(successors))) {
      edges.push_back({label, states_(minimal(beliefs, horizons)), automata::accepting});
    }
    merge_edges(edges);
    return edges;
  }

 private:
  using State = std::vector<std::pair<dd::Diagram, Horizon>>;

  /// Drops a set of alibis if a subset of it must last at least as long, since the subset runs out
  /// first.
  static State minimal(const std::vector<dd::Diagram>& beliefs,
                       const std::vector<Horizon>& horizons) {
    State state{{beliefs[0], horizons[0]}};
    for (std::size_t i = 1; i < beliefs.size(); ++i) {
      const std::pair added(beliefs[i], horizons[i]);
      const auto outdoes = [](const auto& a, const auto& b) {
        return a.second >= b.second && implies(a.first, b.first);
      };
      if (std::ranges::any_of(state, [&](auto& old) { return outdoes(old, added); })) continue;
      std::erase_if(state, [&](auto& old) { return outdoes(added, old); });
      state.push_back(added);
    }
    std::sort(state.begin() + 1, state.end());
    return state;
  }

  StepSecret secret_;
  base::Numbering<State> states_;
};

}  // namespace

std::optional<problem::Leak> find_leak(SymbolicModel& model, const TransitionSystem& runs,
                                       const StepSecret& secret) {
  return LeakSearch(model, runs, secret).run();
}

Factor opaque_words(StepSecret secret) {
  const dd::Manager manager = secret.innocent.manager();
  const ltl::SignalSet signals = secret.observer->signals();
  return lazy_factor(manager, signals,
                     [automaton = std::make_shared<OpacityAutomaton>(std::move(secret))](
                         automata::State state, const dd::Diagram& letters) {
                       return automaton->edges(state, letters);
                     });
}

}  // namespace veil::check
