#include "objective/budget.hpp"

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

}  // namespace

ltl::Formula within_budget(const problem::Problem& problem, std::optional<Cost> budget) {
  if (!problem.window || !budget || problem.masks.empty()) return problem.pool->constant(true);
  const StepCosts costs(problem, *budget);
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
