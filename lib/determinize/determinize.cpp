#include "determinize/determinize.hpp"

#include <algorithm>
#include <deque>
#include <optional>
#include <tuple>
#include <utility>

#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "automata/scc_blocks.hpp"
#include "automata/subset_step.hpp"
#include "determinize/reduce.hpp"
#include "determinize/safra.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::determinize {

using automata::Automaton;
using automata::BlockKind;
using automata::Edge;
using automata::Priority;
using automata::RankedState;
using automata::State;
using automata::Successor;

namespace {

/// The direct simulation once every edge into an accepting block is accepting. That changes no
/// language, and lets more states simulate each other.
std::optional<automata::Simulation> simulation_by_blocks(Automaton nbw,
                                                         const automata::SccBlocks& blocks) {
  if (is_deterministic(nbw)) return std::nullopt;
  for (std::vector<Edge>& edges : nbw.edges) {
    for (Edge& edge : edges) {
      if (blocks.kind_of(edge.target) == BlockKind::accepting) edge.priority = automata::accepting;
    }
  }
  return direct_simulation(nbw);
}

/// Each node has a state of its own, and all accepting blocks share one node.
Node max_nodes(const automata::SccBlocks& blocks) {
  return 1 + static_cast<Node>(std::ranges::count_if(
                 blocks.of, [&](std::uint32_t block) { return !is_weak(blocks.kinds[block]); }));
}

}  // namespace

class LazyDpw::Construction {
 public:
  explicit Construction(const Automaton& nbw)
      : nbw_(prune(nbw)),
        blocks_(scc_blocks(nbw_)),
        simulation_(simulation_by_blocks(nbw_, blocks_)),
        max_nodes_(max_nodes(blocks_)) {
    if (simulation_) find_simulators();
    std::vector<RankedState> start;
    for (const State state : base::sorted_set(nbw_.initial)) start.push_back({state, no_node});
    if (std::ranges::any_of(nbw_.initial, [&](State state) { return blocks_.universal[state]; })) {
      accepting_sink();
    } else {
      const SafraForest empty;
      forests_(SafraStep(empty, blocks_).finish(start).forest);
    }
  }

  [[nodiscard]] State size() const { return forests_.size(); }
  [[nodiscard]] bool is_rejecting_sink(State state) const {
    return forests_[state] == SafraForest{};
  }
  [[nodiscard]] bool is_accepting_sink(State state) const { return state == accepting_sink_; }
  [[nodiscard]] Priority greatest_priority() const { return 2 * max_nodes_ + 1; }

  const std::vector<Edge>& edges(State state) {
    if (state >= edges_.size()) edges_.resize(state + 1);
    if (edges_[state].empty()) edges_[state] = edges_on(state, nbw_.manager.constant(true));
    return edges_[state];
  }

  std::vector<Edge> edges_on(State state, const dd::Diagram& letters) {
    if (letters.is_false()) return {};
    if (is_accepting_sink(state)) return {{letters, state, automata::accepting}};

    const SafraStep step(forests_[state], blocks_);
    dd::Diagram undecided = letters;
    std::vector<Successor> successors;
    for (const RankedState& member : forests_[state].members) {
      for (const Edge& edge : nbw_.edges[member.state]) {
        if (blocks_.universal[edge.target]) {
          undecided -= edge.label;
        } else if (dd::Diagram taken = edge.label & letters; !taken.is_false()) {
          successors.push_back({{edge.target, step.slot_after(member, edge)}, std::move(taken)});
        }
      }
    }
    keep_least_slots(successors);
    if (simulation_) drop_outdone(successors);

    std::vector<Edge> edges;
    if (undecided != letters) {
      edges.push_back({letters - undecided, accepting_sink(), automata::accepting});
    }
    splitter_.for_each_class(
        undecided, successors, [&](const dd::Diagram& label, const auto& arrived) {
          const SafraStep::Outcome outcome = step.finish(arrived);
          edges.push_back({label, forests_(outcome.forest), priority(outcome)});
        });
    merge_edges(edges);
    return edges;
  }

  [[nodiscard]] std::vector<State> residual(State state) const {
    if (is_accepting_sink(state)) return {nbw_.size()};
    const std::vector<RankedState>& members = forests_[state].members;
    std::vector<State> greatest;
    for (const RankedState& member : members) {
      const auto covers = [&](const RankedState& other) {
        return beats(other.state, member.state);
      };
      if (!simulation_ || std::ranges::none_of(members, covers)) greatest.push_back(member.state);
    }
    return greatest;
  }

 private:
  void find_simulators() {
    first_successor_.resize(nbw_.size());
    simulators_.resize(nbw_.size());
    for (State weak = 0; weak < nbw_.size(); ++weak) {
      for (State strong = 0; strong < nbw_.size(); ++strong) {
        if (strong != weak && simulates(strong, weak) && blocks_.of[strong] <= blocks_.of[weak]) {
          simulators_[weak].push_back(strong);
        }
      }
    }
  }

  /// The accepting sink is stored as a Safra forest that no step can yield: one node without
  /// states.
  State accepting_sink() {
    if (!accepting_sink_) accepting_sink_ = forests_({.parents = {no_node}});
    return *accepting_sink_;
  }

  [[nodiscard]] Priority priority(const SafraStep::Outcome& outcome) const {
    if (outcome.decisive == no_node) return automata::neutral;
    return 2 * (max_nodes_ - outcome.decisive) + (outcome.died ? 1 : 0);
  }

  [[nodiscard]] bool simulates(State strong, State weak) const {
    return simulation_ && (*simulation_)[weak][strong];
  }

  /// Whether one state simulates another. Ties are broken, so that two states never beat each
  /// other.
  [[nodiscard]] bool beats(State strong, State weak) const {
    return simulates(strong, weak) && (strong < weak || !simulates(weak, strong));
  }

  /// A run may give way to that of a simulator in a lesser block, which happens finitely often,
  /// or in a slot that is no worse, which is as if the two had met.
  [[nodiscard]] bool outdoes(const RankedState& strong, const RankedState& weak) const {
    const auto order = std::tie(blocks_.of[strong.state], strong.slot) <=>
                       std::tie(blocks_.of[weak.state], weak.slot);
    return std::is_lt(order) || (std::is_eq(order) && beats(strong.state, weak.state));
  }

  void drop_outdone(std::vector<Successor>& successors) {
    std::ranges::fill(first_successor_, successors.size());
    for (std::size_t i = successors.size(); i-- > 0;)
      first_successor_[successors[i].ranked.state] = i;
    // Outdoing is transitive, so letters that a stronger successor lost are lost to the weaker too.
    for (Successor& weak : successors) {
      for (const State simulator : simulators_[weak.ranked.state]) {
        for (std::size_t i = first_successor_[simulator]; i < successors.size(); ++i) {
          if (successors[i].ranked.state != simulator ||
              !outdoes(successors[i].ranked, weak.ranked))
            break;
          weak.letters -= successors[i].letters;
        }
        if (weak.letters.is_false()) break;
      }
    }
    std::erase_if(successors,
                  [](const Successor& successor) { return successor.letters.is_false(); });
  }

  Automaton nbw_;
  automata::SccBlocks blocks_;
  std::optional<automata::Simulation> simulation_;
  Node max_nodes_;
  /// By state, the others that simulate it and lie in no greater block.
  std::vector<std::vector<State>> simulators_;
  std::vector<std::size_t> first_successor_;  ///< by state, within one step
  automata::LetterSplitter splitter_;
  base::Numbering<SafraForest> forests_;
  std::optional<State> accepting_sink_;
  std::deque<std::vector<Edge>> edges_;
};

LazyDpw::LazyDpw(const Automaton& nbw) : construction_(std::make_unique<Construction>(nbw)) {}
LazyDpw::~LazyDpw() = default;

State LazyDpw::size() const { return construction_->size(); }
const std::vector<Edge>& LazyDpw::edges(State state) { return construction_->edges(state); }
std::vector<Edge> LazyDpw::edges_on(State state, const dd::Diagram& letters) {
  return construction_->edges_on(state, letters);
}
bool LazyDpw::is_rejecting_sink(State state) const {
  return construction_->is_rejecting_sink(state);
}
bool LazyDpw::is_accepting_sink(State state) const {
  return construction_->is_accepting_sink(state);
}
Priority LazyDpw::greatest_priority() const { return construction_->greatest_priority(); }
std::vector<State> LazyDpw::residual(State state) const { return construction_->residual(state); }

Automaton to_dpw(const Automaton& nbw, std::size_t max_states) {
  if (is_deterministic(nbw)) return reduce_dpw(nbw);

  LazyDpw lazy(nbw);
  Automaton dpw{nbw.manager, {LazyDpw::initial}};
  base::Numbering<std::vector<State>> residuals;
  std::vector<std::uint32_t> languages;
  for (State state = 0; state < lazy.size(); ++state) {
    if (lazy.size() > max_states)
      throw runtime::TooLarge("the parity automaton has too many states");
    runtime::report_growth(state);
    dpw.edges.push_back(lazy.edges_on(state, nbw.manager.constant(true)));
    languages.push_back(residuals(lazy.residual(state)));
  }
  return reduce_dpw(std::move(dpw), languages);
}

Automaton complement_by_determinizing(const Automaton& nbw) {
  return to_buchi(dualize(to_dpw(nbw)));
}

}  // namespace veil::determinize
