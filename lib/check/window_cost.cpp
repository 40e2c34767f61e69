#include "check/window_cost.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <utility>

#include "check/definitions.hpp"
#include "support/base/sorted.hpp"

namespace veil::check {
namespace {

using problem::Cost;

/// Sets of states or of steps, the dearest first.
using ByCost = std::map<Cost, dd::Diagram, std::greater<>>;

Cost sum(Cost a, Cost b) { return a + std::min(b, std::numeric_limits<Cost>::max() - a); }

void add(ByCost& sets, Cost cost, const dd::Diagram& set) {
  if (!set.is_false()) sets.try_emplace(cost, set).first->second |= set;
}

/// Keeps each state only under its greatest cost.
ByCost dearest(const ByCost& states) {
  ByCost kept;
  if (states.empty()) return kept;
  dd::Diagram dearer = states.begin()->second.manager().constant(false);
  for (const auto& [cost, set] : states) {
    add(kept, cost, set - dearer);
    dearer |= set;
  }
  return kept;
}

/// Follows what the credit lacks to be full, and keeps the greatest such debt of each state.
Cost needed_capacity(const StepGraph& graph, const dd::Diagram& reachable, const ByCost& steps,
                     Cost capacity, Cost income) {
  Cost needed = 0;
  ByCost debts{{0, reachable}};
  for (ByCost before; debts != before && needed <= capacity;) {
    before = debts;
    for (const auto& [debt, sources] : before) {
      for (const auto& [cost, set] : steps) {
        const dd::Diagram targets = graph.successors(sources, set);
        if (targets.is_false()) continue;
        needed = std::max(needed, sum(debt, cost));
        add(debts, sum(debt, cost) - std::min(sum(debt, cost), income), targets);
      }
    }
    debts = dearest(debts);
  }
  return needed;
}

}  // namespace

Cost greatest_window_cost(SymbolicModel& model, const problem::Problem& problem) {
  TransitionSystem system;
  ByCost steps{{0, model.space().manager().constant(true)}};
  for (const auto& [when, price] : charges_of(problem)) {
    const Test charged = model.testers().watch(when);
    system = base::set_union(system, charged.system);
    for (const auto& [cost, set] : std::exchange(steps, {})) {
      add(steps, cost, set - charged.steps);
      add(steps, sum(cost, price), set & charged.steps);
    }
  }
  system = model.with_machine(system);
  const StepGraph graph(model.space(), system);

  if (problem.income) {
    return needed_capacity(graph, model.reachable(system, graph), steps, problem.budget.value(),
                           *problem.income);
  }

  // After k rounds, each state has the cost of the dearest k steps that lead to it.
  ByCost states{{0, model.reachable(system, graph)}};
  Cost greatest = 0;
  for (std::uint32_t round = 0; round < problem.window.value_or(0) && !states.empty(); ++round) {
    ByCost next;
    for (const auto& [spent, sources] : states) {
      for (const auto& [cost, set] : steps) {
        add(next, sum(spent, cost), graph.successors(sources, set));
      }
    }
    states = dearest(next);
    if (!states.empty()) greatest = std::max(greatest, states.begin()->first);
  }
  return greatest;
}

}  // namespace veil::check
