#include "check/symbolic/signal_order.hpp"

#include <algorithm>
#include <numeric>

#include "ltl/formula/order.hpp"
#include "support/base/sorted.hpp"

namespace veil::check {
namespace {

using Order = std::vector<ltl::Signal>;

/// Adds the signals that `order` lacks, each after its predecessor in `other`.
Order merged(Order order, const Order& other) {
  auto place = order.begin();
  for (const ltl::Signal signal : other) {
    const auto found = std::ranges::find(order, signal);
    place = (found != order.end() ? found : order.insert(place, signal)) + 1;
  }
  return order;
}

Order formula_order(const problem::Problem& problem) {
  std::vector<ltl::Formula> formulas{problem.assumptions, problem.spec};
  for (const problem::Secret& secret : problem.secrets) {
    formulas.push_back(secret.formula);
    formulas.push_back(secret.trigger);
  }
  return ltl::signal_order(problem.pool->all_of(formulas));
}

}  // namespace

Order order_signals(const problem::Problem& problem, const machine::Controller* machine,
                    const ltl::SignalSet& copies) {
  const ltl::SignalSet own = machine == nullptr
                                 ? ltl::SignalSet()
                                 : base::set_union(machine->inputs(), machine->outputs());
  Order order = formula_order(problem);
  Order declared(problem.signals.size());
  std::iota(declared.begin(), declared.end(), 0);
  order = merged(std::move(order), declared);
  for (const ltl::Signal extra : base::set_difference(base::set_union(own, copies), declared)) {
    const bool is_coin = problem.signals.role_of(extra) == problem::Role::coin;
    const auto original = std::ranges::find(order, problem.signals.original_of(extra));
    order.insert(is_coin || original == order.end() ? order.end() : original + 1, extra);
  }
  if (machine == nullptr || machine->is_listed()) return order;

  Order circuit_order = machine->in_latches().manager.order();
  std::erase_if(circuit_order, [&](dd::Variable v) { return !base::contains(own, v); });
  return merged(std::move(circuit_order), order);
}

}  // namespace veil::check
