#include "solvers/safraless/antichains/forward.hpp"

#include <algorithm>
#include <deque>
#include <list>
#include <string>
#include <utility>

#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

#include "portfolio/schedule.hpp"
#include "solvers/safraless/antichains/lemma.hpp"
#include "solvers/safraless/antichains/step.hpp"

namespace veil::safraless {
namespace {

class ForwardSearch {
 public:
  ForwardSearch(const CounterGame& game, Bound bound)
      : game_(game), bound_(bound), live_(game.no_positions()), lost_(game.no_positions()) {
    add_node(game.zero());
    add_node(game.initial);
  }

  /// Takes over what a search with another bound found to be lost under every bound.
  void inherit(const ForwardSearch& other) {
    for (const Lemma& lemma : other.lemmas_) {
      if (lemma.is_final) learn(lemma);
    }
  }

  /// Visits one position. Returns the outcome once there is one.
  std::optional<Outcome> advance() {
    if (!nodes_[root].is_live()) {
      const auto proves = [&](const Lemma& lemma) {
        return lemma.is_final && std::equal(lemma.position.begin(), lemma.position.end(),
                                            game_.initial.begin(), std::less_equal<>());
      };
      return Outcome{std::any_of(lemmas_.begin(), lemmas_.end(), proves) ? Outcome::Kind::lost
                                                                         : Outcome::Kind::exceeded,
                     bound_};
    }
    // Losses cut positions off from the root; work on those would be wasted.
    constexpr std::size_t nodes_per_loss = 64;
    if (pending_.empty() || losses_ > 4 + live_.size() / nodes_per_loss) {
      const auto needed = reachable();
      losses_ = 0;
      pending_.clear();
      for (std::uint32_t i = 0; i < needed.size(); ++i) {
        if (!nodes_[needed[i]].is_settled) pending_.push_back(needed[i]);
      }
      if (pending_.empty()) return Outcome{Outcome::Kind::won, bound_, strategy()};
    }
    const Id id = pending_.back();
    pending_.pop_back();
    if (nodes_[id].is_live() && !nodes_[id].is_settled) visit(id);
    return std::nullopt;
  }

  [[nodiscard]] Bound bound() const { return bound_; }
  [[nodiscard]] std::size_t size() const { return live_.size(); }

 private:
  using Id = std::uint32_t;
  static constexpr Id no_runs = 0;
  static constexpr Id root = 1;
  static constexpr std::size_t no_row = ~std::size_t{0};

  struct Node {
    std::size_t row;          ///< in `live_`
    bool is_settled = false;  ///< its moves suffice, as long as their targets are not lost
    std::vector<std::pair<dd::Diagram, Id>> moves;
    std::vector<Id> parents;
    std::vector<const Lemma*> reasons;

    [[nodiscard]] bool is_live() const { return row != no_row; }
  };

  Id add_node(PositionView position) {
    ids_.push_back(static_cast<Id>(nodes_.size()));
    nodes_.push_back({live_.size()});
    live_.add(position);
    return ids_.back();
  }

  void visit(Id id) {
    Node& node = nodes_[id];
    Step step(game_, bound_, live_[node.row]);
    const auto move_to = [&](Id target) {
      const dd::Diagram letters = step.leading_below(live_[nodes_[target].row]);
      if (letters.is_false()) return;
      step.accept(letters);
      node.moves.emplace_back(letters, target);
      nodes_[target].parents.push_back(id);
    };
    std::erase_if(node.moves, [&](const auto& move) { return !nodes_[move.second].is_live(); });
    for (const auto& [letters, target] : node.moves) step.accept(letters);
    for (const Lemma* reason : node.reasons) step.refuse(reason->position);
    if (node.moves.empty()) move_to(no_runs);

    // A loss below may end it all, so look there before this position has all its moves.
    const std::size_t max_new = std::max<std::size_t>(4, node.moves.size());
    std::vector<Id> unsettled;
    while (step.status() == Step::Status::open && unsettled.size() < max_new) {
      const Step::Proposal proposal = step.propose();
      if (const auto lost = lost_.below(proposal.successor)) {
        node.reasons.push_back(&lemmas_[*lost]);
        step.refuse(lost_[*lost]);
        continue;
      }
      const auto known = known_successor(step, proposal);
      const Id target = known ? *known : add_node(proposal.successor);
      move_to(target);
      if (!nodes_[target].is_settled) unsettled.push_back(target);
    }

    if (step.status() == Step::Status::lost) {
      return learn(generalize(game_, bound_, live_[node.row], node.reasons));
    }
    node.is_settled = step.status() == Step::Status::won;
    if (!node.is_settled) pending_.push_back(id);
    pending_.insert(pending_.end(), unsettled.rbegin(), unsettled.rend());
  }

  /// A live position above the proposed successor, or else above one of its alternatives.
  [[nodiscard]] std::optional<Id> known_successor(const Step& step,
                                                  const Step::Proposal& proposal) const {
    if (const auto row = live_.above(proposal.successor)) return ids_[*row];
    const Position least = step.least_after(proposal.alternatives);
    if (least == proposal.successor) return std::nullopt;
    // Each try builds a diagram, and exploring a new position costs about this many.
    constexpr int max_tries = 16;
    auto row = live_.above(least);
    for (int tries = 0; row && tries < max_tries; ++tries, row = live_.above(least, *row + 1)) {
      if (intersects(proposal.alternatives, step.leading_below(live_[*row]))) return ids_[*row];
    }
    return std::nullopt;
  }

  void learn(const Lemma& lemma) {
    ++losses_;
    lemmas_.push_back(lemma);
    lost_.add(lemma.position);
    for (auto row = live_.above(lemma.position); row; row = live_.above(lemma.position, *row)) {
      const Node dead = std::exchange(nodes_[ids_[*row]], {no_row});
      live_.remove(*row);
      ids_[*row] = ids_.back();
      ids_.pop_back();
      if (*row < ids_.size()) nodes_[ids_[*row]].row = *row;
      for (const Id parent : dead.parents) {
        if (!nodes_[parent].is_live()) continue;
        nodes_[parent].is_settled = false;
        nodes_[parent].reasons.push_back(&lemmas_.back());
        pending_.push_back(parent);
      }
    }
  }

  [[nodiscard]] base::Numbering<Id> reachable() const {
    base::Numbering<Id> reached;
    for (std::uint32_t i = reached(root); i < reached.size(); ++i) {
      runtime::checkpoint();
      for (const auto& [letters, target] : nodes_[reached[i]].moves) {
        if (nodes_[target].is_live()) reached(target);
      }
    }
    return reached;
  }

  [[nodiscard]] automata::Automaton strategy() const {
    base::Numbering<Id> states = reachable();
    automata::Automaton strategy{game_.manager, {0}};
    for (State state = 0; state < states.size(); ++state) {
      auto& edges = strategy.edges.emplace_back();
      for (const auto& [letters, target] : nodes_[states[state]].moves) {
        edges.push_back({letters, states(target), automata::accepting});
      }
    }
    return strategy;
  }

  const CounterGame& game_;
  Bound bound_;
  std::deque<Node> nodes_;
  Positions live_;
  std::vector<Id> ids_;  ///< by row of `live_`
  std::deque<Lemma> lemmas_;
  Positions lost_;  ///< those of `lemmas_`
  std::vector<Id> pending_;
  std::size_t losses_ = 0;
};

}  // namespace

Outcome search_forward(const CounterGame& game, Bound bound) {
  ForwardSearch search(game, bound);
  for (;;) {
    if (auto outcome = search.advance()) return std::move(*outcome);
  }
}

Outcome search_forward(const CounterGame& game) {
  std::list<ForwardSearch> searches;
  searches.emplace_back(game, 1);
  const auto raise = [&](Bound bound) {
    const ForwardSearch& last = searches.back();
    searches.emplace_back(game, std::min(bound, greatest_bound)).inherit(last);
  };
  for (std::size_t rounds = 1, patience = 4;; ++rounds) {
    for (auto search = searches.begin(); search != searches.end();) {
      std::optional<Outcome> outcome;
      for (std::size_t i = 0; i < portfolio::schedule::visits_per_bound && !outcome; ++i)
        outcome = search->advance();
      const Bound bound = search->bound();
      runtime::report_size("k", bound);
      runtime::report_size("antichain_size", search->size());
      if (outcome && (outcome->kind != Outcome::Kind::exceeded || bound == greatest_bound)) {
        return std::move(*outcome);
      }
      if (outcome && std::next(search) == searches.end()) raise(bound + 1 + bound / 3);
      if (outcome) note_exceeded(bound);
      ++search;
      if (outcome) searches.erase(searches.begin(), search);
    }
    if (rounds >= patience && searches.back().bound() < greatest_bound) {
      patience *= 4;

      raise(2 * searches.back().bound() + 1);
      if (searches.size() > portfolio::schedule::max_open_bounds)
        searches.erase(std::next(searches.begin()));
    }
  }
}

}  // namespace veil::safraless
