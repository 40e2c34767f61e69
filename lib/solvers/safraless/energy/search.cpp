// The search goes forward from the initial position, and believes that a position needs no more
// credit than has been proved. Where that belief fails, a move of the environment proves a greater
// need. Those moves form a strategy. Once it wins against every credit, its cheapest cycle costs
// more than the income, and is a new lower bound on the average. The least average is the first
// lower bound that suffices as an income.

#include "solvers/safraless/energy/search.hpp"

#include <algorithm>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include "solvers/safraless/antichains/step.hpp"
#include "solvers/safraless/energy/credits.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::safraless {
namespace {

using Context = EnergyGame::Context;

/// Most games end within this many lower bounds. After that, greater incomes are tried in between,
/// so that the bounds cannot creep up in tiny steps.
constexpr std::size_t rounds_before_bisection = 3;

/// A number with a small denominator in the middle half of an interval that is no point.
Rational near_middle(const Rational& low, const Rational& high) {
  const Rational quarter = (high - low) / 4;
  for (Rational scale = 1;; scale *= 2) {
    Rational candidate = ((high - quarter) * scale).floor() / scale;
    if (candidate >= low + quarter) return candidate;
  }
}

class EnergySearch {
 public:
  EnergySearch(EnergyGame& game, const CounterGame& counters, Bound bound, Rational& lower_bound)
      : game_(game), counters_(counters), bound_(bound), lower_bound_(lower_bound) {
    nodes_.emplace_back();
    needs_.emplace_back();
    add_node(EnergyGame::initial_context, counters.initial, {});
  }

  EnergyOutcome run() {
    std::optional<Rational> enough;
    for (std::size_t round = 1; !wins_with(lower_bound_); ++round) {
      if (!raise_lower_bound()) return {std::nullopt, nodes_.size()};
      if (round < rounds_before_bisection || enough == lower_bound_) continue;
      if (wins_with(enough ? near_middle(lower_bound_, *enough) : game_.greatest_cost())) {
        enough = income_;
      } else if (!raise_lower_bound()) {
        return {std::nullopt, nodes_.size()};
      }
    }
    return {strategy(), nodes_.size()};
  }

 private:
  using Id = std::uint32_t;
  /// It stands for any position, of which nothing is proved but that it needs a credit of 0.
  static constexpr Id anywhere = 0;
  static constexpr Id root = 1;

  /// Some letters with a bound on their cost, and a node that bounds the positions after them.
  struct Move {
    dd::Diagram letters;
    PricedMove reply;
  };

  struct Node {
    Context context = 0;
    std::size_t row = 0;             ///< in the layer of its context
    std::vector<Move> upper_bounds;  ///< the letters win if the node can afford the reply
    std::vector<Move> lower_bounds;  ///< the letters lose unless it can
    /// The upper bounds that together answer every move of the environment, if some were found.
    std::optional<std::vector<std::uint32_t>> plan;
    std::vector<Id> parents;
  };

  /// The positions of one context. The kernels compare their counters, and their credits are in
  /// `needs_`, since a byte could not hold them.
  struct Layer {
    Positions counters;
    std::vector<Id> ids;  ///< by row
  };

  /// Solves the energy game. The needs must have been proved for at least this income.
  bool wins_with(const Rational& income) {
    income_ = income;
    for (bool is_first = true;; is_first = false) {
      if (is_first || has_risen_enough()) {
        raise_needs(needs_, income_);
        rises_ = 0;
      }
      if (!needs_[root].credit) return false;
      const std::vector<Id> pending = unsettled_nodes();
      if (pending.empty()) return true;
      runtime::report_size("antichain_size", nodes_.size());
      explore(pending);
    }
  }

  Layer& layer_of(Context context) {
    while (layers_.size() <= context) layers_.push_back({counters_.no_positions()});
    return layers_[context];
  }

  [[nodiscard]] PositionView counters_of(Id id) const {
    return layers_[nodes_[id].context].counters[nodes_[id].row];
  }

  Id add_node(Context context, PositionView counters, Need need) {
    Layer& layer = layer_of(context);
    layer.ids.push_back(static_cast<Id>(nodes_.size()));
    nodes_.push_back({context, layer.counters.size()});
    needs_.push_back(std::move(need));
    layer.counters.add(counters);
    return layer.ids.back();
  }

  /// The credit that is left after a step of this cost. Requires a finite need.
  [[nodiscard]] Rational left_after(Id id, const Rational& cost) const {
    return needs_[id].credit.value() + income_ - cost;
  }

  [[nodiscard]] bool affords(Id id, const PricedMove& reply) const {
    return needs_[reply.target].is_met_by(left_after(id, reply.cost));
  }

  /// A node is settled if it is lost, or if it can afford its plan.
  [[nodiscard]] bool is_settled(Id id) const {
    const Node& node = nodes_[id];
    return !needs_[id].credit || (node.plan && std::ranges::all_of(*node.plan, [&](auto move) {
                                    return affords(id, node.upper_bounds[move].reply);
                                  }));
  }

  /// Among the nodes whose counters are at most these, one that needs the most credit.
  Id neediest_below(Context context, PositionView counters) {
    const Layer& layer = layer_of(context);
    Id neediest = anywhere;
    for (auto row = layer.counters.below(counters); row && needs_[neediest].credit;
         row = layer.counters.below(counters, *row + 1)) {
      const Id id = layer.ids[*row];
      if (!needs_[id].is_met_by(needs_[neediest].credit.value())) neediest = id;
    }
    return neediest;
  }

  /// A node whose counters are at least these, and which needs at most this credit.
  std::optional<Id> covering(Context context, PositionView counters, const Rational& credit) {
    const Layer& layer = layer_of(context);
    for (auto row = layer.counters.above(counters); row;
         row = layer.counters.above(counters, *row + 1)) {
      if (needs_[layer.ids[*row]].is_met_by(credit)) return layer.ids[*row];
    }
    return std::nullopt;
  }

  /// The unsettled nodes that the plans reach from the root.
  [[nodiscard]] std::vector<Id> unsettled_nodes() const {
    std::vector<Id> unsettled;
    base::Numbering<Id> reached;
    for (std::uint32_t next = reached(root); next < reached.size(); ++next) {
      runtime::checkpoint();
      const Id id = reached[next];
      if (!is_settled(id)) {
        unsettled.push_back(id);
        continue;
      }
      for (const std::uint32_t move : nodes_[id].plan.value()) {
        reached(nodes_[id].upper_bounds[move].reply.target);
      }
    }
    return unsettled;
  }

  /// A cycle would raise needs one visit at a time for ever, so after some rises all needs are
  /// raised at once. That takes about as long as these visits did.
  [[nodiscard]] bool has_risen_enough() const {
    constexpr std::size_t nodes_per_rise = 16;
    return rises_ > 2 + nodes_.size() / nodes_per_rise;
  }

  /// Visits nodes depth first.
  void explore(std::vector<Id> pending) {
    while (!pending.empty() && !has_risen_enough()) {
      const Id id = pending.back();
      pending.pop_back();
      if (is_settled(id)) continue;
      const Node& node = nodes_[id];
      if (find_plan(id)) {
        for (const std::uint32_t move : node.plan.value()) {
          pending.push_back(node.upper_bounds[move].reply.target);
        }
        continue;
      }
      ++rises_;
      pending.insert(pending.end(), node.parents.begin(), node.parents.end());
      pending.push_back(id);
    }
  }

  /// Either gives the node a plan that it can afford, or raises its need and returns false.
  bool find_plan(Id id) {
    Node& node = nodes_[id];
    node.plan.reset();
    const Id easier = neediest_below(node.context, counters_of(id));
    if (!needs_[easier].is_met_by(needs_[id].credit.value())) {
      needs_[id] = needs_[easier];
      return false;
    }

    const EnergyGame::Letters& letters = game_.letters(node.context);
    Step step(counters_, bound_, counters_of(id));
    step.exclude(!letters.legal);
    for (const auto& [lost, reply] : node.lower_bounds) {
      if (!affords(id, reply)) step.exclude(lost);
    }
    step.accept(letters.excused);
    std::vector<std::uint32_t> plan;
    for (std::uint32_t move = 0; step.status() == Step::Status::open;) {
      runtime::checkpoint();
      if (move == node.upper_bounds.size()) {
        bound_proposal(id, step);
        continue;
      }
      const auto& [won, reply] = node.upper_bounds[move++];
      if (!affords(id, reply) || implies(won, answered(step))) continue;
      step.accept(won);
      plan.push_back(move - 1);
    }
    if (step.status() == Step::Status::lost) {
      raise_need(id, step.critical_letters());
      return false;
    }
    const dd::Diagram playable = with_answered_opening(step);
    std::erase_if(
        plan, [&](auto move) { return !intersects(node.upper_bounds[move].letters, playable); });
    node.plan = std::move(plan);
    return true;
  }

  /// The letters that the machine can replace by an accepted one in its last turn.
  [[nodiscard]] dd::Diagram answered(const Step& step) const {
    if (counters_.turns.back().player != Player::system) return step.accepted();
    return counters_.quantifiers.forced(Player::system, step.accepted(),
                                        counters_.turns.size() - 1);
  }

  /// The letters that begin with a turn of the machine after which it can force an accepted one.
  [[nodiscard]] dd::Diagram with_answered_opening(const Step& step) const {
    const std::size_t opening = counters_.turns.front().player == Player::system ? 1 : 0;
    return counters_.quantifiers.forced(Player::system, step.accepted(), opening);
  }

  /// Gives the node a bound for the step's next proposal. A lower bound is applied at once.
  void bound_proposal(Id id, Step& step) {
    Node& node = nodes_[id];
    const EnergyGame::Tariff& tariff = *game_.letters(node.context).tariff;
    const Step::Proposal proposal = step.propose(tariff.at_least);
    const ltl::SignalSet letter = dd::some_assignment(proposal.letters);
    const std::size_t rank = tariff.rank_of(letter);
    const Rational& cost = tariff.costs[rank];
    const Rational credit = left_after(id, cost);
    const auto refuse = [&](const dd::Diagram& letters, Id target) {
      node.lower_bounds.push_back({letters & tariff.at_least[rank], {cost, target}});
      step.exclude(node.lower_bounds.back().letters);
    };
    if (credit.sign() < 0) return refuse(game_.letters(node.context).legal, anywhere);

    const auto [context, alike] = game_.successor(node.context, letter);
    const Id easier = neediest_below(context, proposal.successor);
    if (!needs_[easier].is_met_by(credit)) {
      return refuse(alike & step.leading_above(counters_of(easier)), easier);
    }
    const std::optional<Id> known = covering(context, proposal.successor, credit);
    const Id target = known ? *known : add_node(context, proposal.successor, needs_[easier]);
    dd::Diagram letters = alike & step.leading_below(counters_of(target));
    if (rank > 0) letters -= tariff.at_least[rank - 1];
    node.upper_bounds.push_back({letters, {cost, target}});
    nodes_[target].parents.push_back(id);
  }

  /// The node cannot afford any of the letters, so it needs what the cheapest of them does.
  void raise_need(Id id, const dd::Diagram& critical) {
    Need need{std::nullopt};
    for (const auto& [letters, reply] : nodes_[id].lower_bounds) {
      if (affords(id, reply) || !intersects(letters, critical)) continue;
      need.replies.push_back(reply);
      const std::optional<Rational>& after = needs_[reply.target].credit;
      if (!after) continue;
      const Rational credit = *after + reply.cost - income_;
      if (!need.is_met_by(credit)) need.credit = credit;
    }
    needs_[id] = std::move(need);
  }

  /// After a lost game. False if no income would do. Only the losses that owe nothing to the old
  /// income stay.
  bool raise_lower_bound() {
    const std::vector<bool> is_lost = remove_dead_ends(needs_);
    if (is_lost[root]) return false;
    lower_bound_ = cheapest_cycle(needs_, root);
    for (Id id = 0; id < needs_.size(); ++id)
      needs_[id] = is_lost[id] ? Need{std::nullopt} : Need{};
    return true;
  }

  /// After the assumptions have failed the machine is free, except that masks still cost.
  [[nodiscard]] automata::Automaton strategy() const {
    const dd::Diagram in_range = game_.in_range();
    const dd::Diagram unmasked = game_.unmasked();
    automata::Automaton strategy{counters_.manager, {0}};
    base::Numbering<Id> states;
    for (State state = states(root); state < states.size(); ++state) {
      runtime::checkpoint();
      auto& edges = strategy.edges.emplace_back();
      if (states[state] == anywhere) {
        edges.push_back(
            {unmasked.is_true() ? unmasked : unmasked & in_range, state, automata::accepting});
        continue;
      }
      const Node& node = nodes_[states[state]];
      for (const std::uint32_t move : node.plan.value()) {
        const auto& [letters, reply] = node.upper_bounds[move];
        edges.push_back({letters, states(reply.target), automata::accepting});
      }
      const dd::Diagram& excused = game_.letters(node.context).excused;
      if (excused.is_false()) continue;
      edges.push_back({excused & in_range, states(anywhere), automata::accepting});
    }
    return strategy;
  }

  EnergyGame& game_;
  const CounterGame& counters_;
  Bound bound_;
  Rational& lower_bound_;
  Rational income_;
  std::size_t rises_ = 0;  ///< since the needs were last raised at once
  std::deque<Node> nodes_;
  std::vector<Need> needs_;   ///< by node
  std::deque<Layer> layers_;  ///< by context
};

}  // namespace

EnergyOutcome search_least_average(EnergyGame& game, const CounterGame& counters, Bound bound,
                                   Rational& average) {
  return EnergySearch(game, counters, bound, average).run();
}

}  // namespace veil::safraless
