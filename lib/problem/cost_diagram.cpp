#include "problem/cost_diagram.hpp"

#include <algorithm>
#include <cstddef>

#include "support/base/numbering.hpp"
#include "support/limits/stopped.hpp"

namespace veil::problem {

CostDiagram::CostDiagram(const dd::Manager& manager, const std::vector<Summand>& summands,
                         const std::vector<dd::Diagram>& conditions) {
  // A diagram with this many terminals takes some hundred megabytes.
  constexpr std::size_t max_sums = 4'000'000;
  base::Numbering<Rational> sums;
  dd::Diagram sum = manager.terminal(sums(0));
  for (std::size_t i = 0; i < summands.size(); ++i) {
    sum = combine(sum, conditions[i], [&](dd::Value before, dd::Value holds) {
      if (sums.size() > max_sums) throw runtime::TooLarge("a step has too many different costs");
      return holds != 0 ? sums(sums[before] + summands[i].amount) : before;
    });
  }
  map_terminals(sum, [&](dd::Value number) {
    costs.push_back(sums[number]);
    return number;
  });
  std::ranges::sort(costs);
  rank = map_terminals(sum, [&](dd::Value number) {
    return static_cast<dd::Value>(std::ranges::lower_bound(costs, sums[number]) - costs.begin());
  });
}

}  // namespace veil::problem
