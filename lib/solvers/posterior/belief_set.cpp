#include "solvers/posterior/belief_set.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <set>
#include <utility>

#include "solvers/average/policy.hpp"
#include "solvers/posterior/rounding.hpp"
#include "support/base/numbering.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::posterior {
namespace {

/// Values are discounted over about this many steps. The cost is a long-run average, so its horizon
/// is long. An excess over a bound must be traced to the belief at which it arises, which a short
/// horizon does better.
constexpr double horizon_of_cost = 8'192;
constexpr double horizon_of_excess = 16;

constexpr std::size_t max_improvements = 4;
constexpr std::size_t max_idle_rounds = 2;
constexpr std::size_t max_priced_arrivals = 600;
constexpr std::size_t max_new_beliefs = 60;
/// A change of value below this is the simplex's rounding.
constexpr double least_gain = 1e-7;

}  // namespace

BeliefSet::BeliefSet(const GuessingGame& game, Aim aim) : game_(game), aim_(aim) {
  for (std::uint32_t situation = 0; situation < game.situations.size(); ++situation) {
    add({{situation, 1}});
  }
}

BeliefSet::BeliefSet(const BeliefSet& other, Aim aim) : BeliefSet(other.game_, aim) {
  for (const std::uint32_t number : other.usable()) add(other.nodes_[number].belief);
}

double BeliefSet::discount() const {
  return 1 - 1 / (aim_ == Aim::cost ? horizon_of_cost : horizon_of_excess);
}

double BeliefSet::value() const { return nodes_[0].value * (1 - discount()); }

std::size_t BeliefSet::size() const { return usable().size(); }

std::vector<std::uint32_t> BeliefSet::usable() const {
  std::vector<std::uint32_t> numbers;
  for (std::uint32_t number = 0; number < nodes_.size(); ++number) {
    if (nodes_[number].is_usable) numbers.push_back(number);
  }
  return numbers;
}

Destinations BeliefSet::destinations() const {
  Destinations all;
  all.by_situation.resize(game_.situations.size());
  for (const std::uint32_t number : usable()) {
    const Node& node = nodes_[number];
    all.by_situation[node.belief.front().first].push_back(
        {number, &node.belief, discount() * node.value});
  }
  return all;
}

bool BeliefSet::add(const Belief& belief) {
  const auto [entry, is_new] = numbers_.try_emplace(belief, nodes_.size());
  if (is_new) nodes_.push_back({belief, false});
  Node& node = nodes_[entry->second];
  if (node.is_usable) return false;
  node = {belief};
  return true;
}

bool BeliefSet::replan(const std::vector<std::uint32_t>& numbers) {
  const Destinations targets = destinations();
  std::vector<std::optional<StepProgram::Plan>> plans(numbers.size());
  runtime::parallel_for(numbers.size(), [&](std::size_t i) {
    plans[i] = StepProgram(game_, aim_, targets, nodes_[numbers[i]].belief).solve();
  });
  bool has_gained = false;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    Node& node = nodes_[numbers[i]];
    has_gained = has_gained || (plans[i] && plans[i]->value < node.value - 100 * least_gain);
    if (plans[i]) node.plan = std::move(plans[i]);
    node.is_usable = node.plan.has_value();
  }
  return has_gained;
}

/// Drops beliefs until every plan leads only to beliefs that are kept. A plan that needs a dropped
/// belief is made again, and if that fails, its own belief is dropped too.
void BeliefSet::close() {
  // A belief that has no value yet gets a high one, so that a plan leads there only if nothing else
  // will do.
  double dearest = 0;
  for (const Node& node : nodes_) dearest = std::max(dearest, node.plan ? node.value : 0);
  for (Node& node : nodes_) node.value = node.plan ? node.value : dearest + 1;
  while (nodes_[0].is_usable) {
    std::vector<std::uint32_t> open;
    for (const std::uint32_t number : usable()) {
      auto& plan = nodes_[number].plan;
      const auto is_dropped = [&](const auto& next) { return !nodes_[next.first].is_usable; };
      if (plan && std::ranges::any_of(plan->next, is_dropped)) plan.reset();
      if (!plan) open.push_back(number);
    }
    if (open.empty()) return;
    replan(open);
  }
}

void BeliefSet::evaluate() {
  const auto stop = static_cast<std::uint32_t>(nodes_.size());
  std::vector<Sparse<double>> rows(stop + 1, {{stop, 1}});
  std::vector<double> costs(stop + 1);
  for (const std::uint32_t number : usable()) {
    const StepProgram::Plan& plan = nodes_[number].plan.value();
    costs[number] = plan.cost;
    rows[number] = {{stop, 1 - discount()}};
    for (const auto& [next, chance] : plan.next)
      rows[number].emplace_back(next, discount() * chance);
  }
  numbers::Effort unlimited;
  const auto values = numbers::SolvedChain<double>::of(rows, unlimited).value().totals(costs);
  for (std::uint32_t number = 0; number < stop; ++number) nodes_[number].value = values[number];
}

bool BeliefSet::solve() {
  close();
  if (!nodes_[0].is_usable) return false;
  evaluate();
  for (std::size_t round = 0; round < max_improvements; ++round) {
    const bool has_gained = replan(usable());
    evaluate();
    if (!has_gained) break;
  }
  return true;
}

std::vector<double> BeliefSet::occupancy() const {
  constexpr std::size_t steps = 500;
  std::vector<double> total(nodes_.size());
  std::vector<double> masses(nodes_.size());
  masses[0] = 1;
  for (std::size_t step = 0; step < steps; ++step) {
    runtime::checkpoint();
    std::vector<double> next(nodes_.size());
    for (std::uint32_t number = 0; number < nodes_.size(); ++number) {
      if (masses[number] == 0) continue;
      total[number] += masses[number] / steps;
      for (const auto& [target, chance] : nodes_[number].plan.value().next) {
        next[target] += std::max(masses[number] * chance, std::numeric_limits<double>::min());
      }
    }
    masses = std::move(next);
  }
  return total;
}

std::optional<BeliefSet> BeliefSet::most_used(std::size_t count) const {
  const std::vector<double> shares = occupancy();
  std::vector<std::uint32_t> mixed = usable();
  std::erase_if(mixed, [&](std::uint32_t number) { return nodes_[number].belief.size() == 1; });
  std::ranges::stable_sort(mixed, std::greater(),
                           [&](std::uint32_t number) { return shares[number]; });
  BeliefSet smaller = *this;
  for (std::size_t i = count; i < mixed.size(); ++i) smaller.nodes_[mixed[i]].is_usable = false;
  return smaller.solve() ? std::optional(std::move(smaller)) : std::nullopt;
}

bool BeliefSet::grow() {
  struct Lead {
    const StepProgram::Arrival* arrival;
    double weight;
    std::optional<std::pair<Sparse<double>, double>> bargain;
  };
  // A bound must hold at every belief that is reached, however rarely.
  const std::vector<double> shares = occupancy();
  // With hindsight, a mixed belief pays off only some steps later, when the secret is due. The dual
  // prices do not show that gain until the beliefs in between exist. So while the value does not
  // improve, the beliefs that steps lead to are added anyway.
  const bool is_stuck = value() >= std::exchange(value_before_, value()) - least_gain;
  std::vector<Lead> leads;
  for (const std::uint32_t number : usable()) {
    const Node& node = nodes_[number];
    const double weight = aim_ == Aim::cost ? std::sqrt(shares[number]) + 1e-3 : node.value;
    const bool is_followed = shares[number] > 0 || (is_stuck && node.idle_rounds == 0);
    if (!is_followed || weight < least_gain) continue;
    for (const StepProgram::Arrival& arrival : node.plan.value().arrivals) {
      if (arrival.prices.size() > 1) leads.push_back({&arrival, weight});
    }
  }
  const auto keep_heaviest = [&](std::size_t count) {
    std::ranges::stable_sort(leads, std::greater(), &Lead::weight);
    leads.resize(std::min(leads.size(), count));
  };
  keep_heaviest(max_priced_arrivals);

  const Destinations targets = destinations();
  runtime::parallel_for(leads.size(), [&](std::size_t i) {
    Lead& lead = leads[i];
    Sparse<double> prices = lead.arrival->prices;
    for (auto& entry : prices) entry.second /= discount();
    lead.bargain = StepProgram::best_bargain(game_, aim_, targets, prices);
    const double gain = lead.bargain ? lead.bargain->second : 0;
    // The dual price of a situation without mass can be arbitrarily high, so a gain is weighted by
    // the mass and capped.
    double mass = 0.01;
    for (const auto& entry : lead.arrival->masses) mass += entry.second;
    lead.weight = gain > least_gain ? lead.weight * mass * std::min(gain, 1.0)
                                    : lead.weight * mass * least_gain;
    if (gain <= least_gain) lead.bargain.reset();
  });
  keep_heaviest(leads.size());

  std::vector<Belief> candidates;
  for (const Lead& lead : leads) {
    if (candidates.size() >= max_new_beliefs) break;
    if (!lead.bargain && !is_stuck) continue;
    const Sparse<double>& masses = lead.arrival->masses;
    for (Belief& belief :
         lead.bargain ? beliefs_near(lead.bargain->first, masses) : mixed_beliefs(masses)) {
      const auto known = numbers_.find(belief);
      const bool is_new =
          known == numbers_.end() || (lead.bargain && !nodes_[known->second].is_usable);
      if (is_new && std::ranges::count(candidates, belief) == 0)
        candidates.push_back(std::move(belief));
    }
  }
  for (const std::uint32_t number : usable()) {
    Node& node = nodes_[number];
    node.idle_rounds = shares[number] > 0 ? 0 : node.idle_rounds + 1;
    node.is_usable =
        node.idle_rounds <= max_idle_rounds * (is_stuck ? 4 : 1) || node.belief.size() == 1;
  }
  bool has_grown = false;
  for (const Belief& belief : candidates) has_grown = add(belief) || has_grown;
  return has_grown;
}

std::optional<machine::ChanceMachine> BeliefSet::machine() {
  using Step = std::optional<std::vector<StepProgram::Share>>;
  std::map<std::uint32_t, Step> steps;
  for (std::vector<std::uint32_t> open{0}; !open.empty();) {
    const Destinations targets = destinations();
    std::vector<Step> found(open.size());
    runtime::parallel_for(open.size(), [&](std::size_t i) {
      found[i] = StepProgram(game_, aim_, targets, nodes_[open[i]].belief).solve_exactly();
    });
    bool has_failed = false;
    for (std::size_t i = 0; i < open.size(); ++i) {
      nodes_[open[i]].is_usable = found[i].has_value();
      has_failed = has_failed || !found[i];
      steps[open[i]] = std::move(found[i]);
    }
    std::set<std::uint32_t> next;
    if (has_failed) {
      if (!solve()) return std::nullopt;
      steps.clear();
      next.insert(0);
    }
    for (const auto& entry : steps) {
      for (const StepProgram::Share& share : entry.second.value()) {
        if (!steps.contains(share.destination)) next.insert(share.destination);
      }
    }
    open.assign(next.begin(), next.end());
  }

  const Situations& situations = game_.situations;
  machine::ChanceMachine result{situations.inputs, situations.outputs};
  base::Numbering<std::pair<std::uint32_t, std::uint32_t>> states;
  for (std::uint32_t state = states({0, 0}); state < states.size(); ++state) {
    const auto [number, situation] = states[state];
    const auto& draws = situations.all[situation].draws;
    const Rational& held =
        std::ranges::find(nodes_[number].belief, situation, &Belief::value_type::first)->second;
    result.states.push_back({{}, draws.front().inputs});
    for (const auto& [flow, destination, mass] : steps.at(number).value()) {
      if (flow.situation != situation) continue;
      result.states.back().rows.push_back(
          average::row_of(situations, *flow.move, mass / (held * draws[flow.draw].chance),
                          states({destination, flow.move->target})));
    }
  }
  return result;
}

}  // namespace veil::posterior
