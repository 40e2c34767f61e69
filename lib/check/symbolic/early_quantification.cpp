#include "check/symbolic/early_quantification.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <numeric>

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

/// What remains to be done with one variable.
struct VariableUse {
  std::vector<std::size_t> readers;  ///< the constraints that are still to come
  bool is_alive = false;
  bool is_dropped = false;

  /// What scheduling a constraint that reads this variable gains: a share of quantifying it away,
  /// less one if the variable is not yet in the product.
  [[nodiscard]] double gain() const {
    return (is_dropped ? 1.0 / static_cast<double>(readers.size()) : 0.0) - (is_alive ? 0.0 : 1.0);
  }
};

}  // namespace

dd::Image scheduled_image(const dd::Manager& manager, const std::vector<dd::Diagram>& constraints,
                          const std::vector<dd::Variable>& alive,
                          const std::vector<dd::Variable>& dropped) {
  std::vector<std::vector<dd::Variable>> supports;
  std::map<dd::Variable, VariableUse> uses;
  for (const dd::Diagram& constraint : constraints) {
    for (const dd::Variable variable : supports.emplace_back(dd::support(constraint))) {
      uses[variable].readers.push_back(supports.size() - 1);
    }
  }
  std::vector<double> gains(constraints.size());
  const auto credit = [&](const VariableUse& use, double sign) {
    for (const std::size_t reader : use.readers) gains[reader] += sign * use.gain();
  };
  for (auto& [variable, use] : uses) {
    use.is_alive = base::contains(alive, variable);
    use.is_dropped = base::contains(dropped, variable);
    credit(use, 1);
  }

  std::vector<std::size_t> left(constraints.size());
  std::iota(left.begin(), left.end(), 0);
  std::vector<dd::Diagram> order;
  while (!left.empty()) {
    runtime::checkpoint();
    const auto best = std::ranges::max_element(left, {}, [&](std::size_t i) { return gains[i]; });
    for (const dd::Variable variable : supports[*best]) {
      VariableUse& use = uses[variable];
      credit(use, -1);
      std::erase(use.readers, *best);
      use.is_alive = true;
      credit(use, 1);
    }
    order.push_back(constraints[*best]);
    left.erase(best);
  }
  return {manager, order, dropped};
}

}  // namespace veil::check
