#include "objective/budget.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>
#include <vector>

#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::objective {
namespace {

using problem::Cost;

/// A cost, or nothing for one that is over the budget.
using Sum = std::optional<Cost>;

Sum add(Sum a, Sum b, Cost budget) {
  return a && b && *b <= budget - *a ? Sum(*a + *b) : std::nullopt;
}

/// The letters of each cost that a step can have. Their variables stand for `arguments`.
struct StepCosts {
  StepCosts(const problem::Problem& problem, Cost budget) {
    letters[0] = manager.constant(true);
    for (const problem::Mask& mask : problem.masks) {
      dd::Diagram masked = argument(problem.pool->signal(mask.signal));
      std::vector<std::pair<Cost, dd::Diagram>> charges{{0, !masked}};
      for (const auto& [when, cost] : mask.prices) {
        charges.emplace_back(cost, masked & argument(yesterday(when)));
        masked -= charges.back().second;
      }
      charges.emplace_back(mask.otherwise, masked);
      for (const auto& [sum, before] : std::exchange(letters, {})) {
        runtime::checkpoint();
        for (const auto& [cost, charged] : charges) {
          if (!intersects(before, charged)) continue;
          letters.try_emplace(add(sum, cost, budget), manager.constant(false)).first->second |=
              before & charged;
        }
      }
    }
  }

  dd::Diagram argument(ltl::Formula formula) {
    arguments.push_back(formula);
    return manager.literal(static_cast<dd::Variable>(arguments.size() - 1));
  }

  dd::Manager manager;
  std::vector<ltl::Formula> arguments;
  std::map<Sum, dd::Diagram> letters;
};

/// The NBW of the words that overdraw the credit. Its state is what the credit lacks to be full.
automata::Automaton overdrafts(const StepCosts& costs, Cost capacity, Cost income) {
  base::Numbering<Cost> debts;
  const automata::State full = debts(0);
  const automata::State overdrawn = debts(std::numeric_limits<Cost>::max());
  automata::Automaton nbw{costs.manager, {full}};
  for (automata::State state = 0; state < debts.size(); ++state) {
    runtime::checkpoint();
    auto& edges = nbw.edges.emplace_back();
    if (state == overdrawn) {
      edges.push_back({costs.manager.constant(true), overdrawn, automata::accepting});
      continue;
    }
    for (const auto& [cost, letters] : costs.letters) {
      const Sum debt = add(debts[state], cost, capacity);
      edges.push_back(
          {letters, debt ? debts(*debt - std::min(*debt, income)) : overdrawn, automata::neutral});
    }
    merge_edges(edges);
  }
  return nbw;
}

}  // namespace

ltl::Formula within_budget(const problem::Problem& problem, std::optional<Cost> budget) {
  if (!problem.window || !budget || problem.masks.empty()) return problem.pool->constant(true);
  const StepCosts costs(problem, *budget);
  if (problem.income) {
    const auto nbw = overdrafts(costs, *budget, *problem.income);
    return !problem.pool->automaton(problem.automata.add(nbw), costs.arguments);
  }
  const dd::Diagram any = costs.manager.constant(true);

  base::Numbering<std::pair<std::uint32_t, Cost>> windows;  // the steps so far, and their sum
  const automata::State waiting = windows({0, 0});
  const automata::State exceeded = windows({*problem.window, 0});
  automata::Automaton nbw{
      costs.manager,
      {waiting},
      {{{any, waiting, automata::neutral}}, {{any, exceeded, automata::accepting}}}};
  for (automata::State state = 0; state < windows.size(); ++state) {
    runtime::checkpoint();
    if (state == exceeded) continue;
    const auto [age, spent] = windows[state];
    nbw.edges.resize(windows.size());
    for (const auto& [cost, letters] : costs.letters) {
      const Sum sum = add(spent, cost, *budget);
      if (sum && (*sum == 0 || age + 1 == *problem.window)) continue;
      nbw.edges[state].push_back(
          {letters, sum ? windows({age + 1, *sum}) : exceeded, automata::neutral});
    }
  }
  return !problem.pool->automaton(problem.automata.add(nbw), costs.arguments);
}

}  // namespace veil::objective
