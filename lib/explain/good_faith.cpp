#include "explain/good_faith.hpp"

#include <utility>
#include <vector>

#include "check/judge.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/formula/signals.hpp"
#include "model/system/safety.hpp"
#include "support/base/sorted.hpp"

namespace veil::explain {
namespace {

/// The formula for the language of an automaton over the problem's signals.
ltl::Formula leaf_of(const problem::Problem& problem, const automata::Automaton& automaton) {
  const automata::StoredAutomaton stored(automaton);
  const dd::Manager manager;
  dd::Substitution propositions;
  std::vector<ltl::Formula> arguments;
  for (const ltl::Signal signal : stored.order()) {
    propositions.emplace_back(signal, manager.literal(arguments.size()));
    arguments.push_back(problem.pool->signal(signal));
  }
  return problem.pool->automaton(problem.automata.add(stored.load(manager, propositions)),
                                 std::move(arguments));
}

}  // namespace

bool machine_can_affect(const problem::Problem& problem, ltl::Formula formula) {
  return !base::is_subset(signals_of(formula), problem.inputs());
}

ltl::Formula never_spoils(const problem::Problem& problem, ltl::Formula expected) {
  const dd::Manager manager(ltl::signal_order(expected));
  automata::Automaton monitor =
      model::safety_closure(automata::Compiler(problem.automata).buchi(manager, expected));
  if (monitor.initial.empty()) return problem.pool->constant(true);
  const dd::Diagram inputs = manager.variables(problem.inputs());
  const dd::Diagram late =
      manager.variables(base::set_difference(problem.controlled(), problem.early_signals()));

  const automata::State excused = monitor.add_state();
  for (std::vector<automata::Edge>& edges : monitor.edges) {
    dd::Diagram viable = manager.constant(false);
    for (const automata::Edge& edge : edges) viable |= edge.label;
    // The environment is to blame where it had inputs that some outputs answer, and chose others.
    const dd::Diagram answerable = exists(late, viable);
    const dd::Diagram spoilt = exists(inputs, answerable) - answerable;
    if (!spoilt.is_false()) edges.push_back({spoilt, excused, automata::accepting});
  }
  monitor.edges[excused] = {{manager.constant(true), excused, automata::accepting}};
  return leaf_of(problem, complete(std::move(monitor)));
}

std::optional<ltl::Lasso> run_outside(problem::Problem problem,
                                      const machine::Controller& controller,
                                      ltl::Formula language) {
  problem.assumptions = problem.pool->constant(true);
  problem.assumptions_in_range.reset();
  return check::Judge(problem, controller).find(!language);
}

}  // namespace veil::explain
