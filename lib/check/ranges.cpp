#include "check/ranges.hpp"

#include <algorithm>
#include <vector>

#include "automata/letters.hpp"
#include "check/judge.hpp"
#include "ltl/formula/signals.hpp"

namespace veil::check {
namespace {

/// False if no state has a step on which the formula holds, whether it can be reached or not.
bool may_hold(const machine::Controller& controller, ltl::Formula boolean) {
  if (controller.is_listed()) return true;
  const machine::SymbolicMachine circuit =
      controller.keep_outputs(signals_of(boolean)).in_latches();
  dd::Diagram steps = automata::Letters(circuit.manager)(boolean);
  for (std::size_t i = circuit.wires.size(); i-- > 0;) steps = compose(steps, {circuit.wires[i]});
  return !steps.is_false();
}

}  // namespace

std::optional<ltl::Lasso> range_violation(const problem::Problem& problem,
                                          const machine::Controller& controller) {
  std::vector<ltl::Formula> escapes;
  for (const problem::Variable* variable : problem.output_variables()) {
    const ltl::Formula outside = !variable->in_range(*problem.pool);
    if (!outside.is_false() && may_hold(controller, outside)) escapes.push_back(outside);
  }
  if (escapes.empty()) return std::nullopt;
  problem::Problem unassuming = problem;
  unassuming.assumptions = problem.pool->constant(true);
  return Judge(unassuming, controller).find(eventually(problem.pool->any_of(escapes)));
}

}  // namespace veil::check
