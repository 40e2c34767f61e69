#include "guard/ranges.hpp"

#include <algorithm>
#include <utility>

#include "automata/letters.hpp"
#include "automata/turns.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/snapshot.hpp"
#include "support/limits/run.hpp"

namespace veil::guard {
namespace {

using problem::Variable;

void limit(machine::Machine& machine, const Variable& variable, ltl::Formula in_range) {
  // The outputs need not be variables of the machine's manager.
  const dd::Diagram codes = automata::Letters(dd::Manager())(in_range);
  const dd::Snapshot valid(std::vector{codes});
  for (machine::Machine::State& state : machine.states) {
    runtime::checkpoint();
    dd::Substitution values;
    for (const ltl::Signal bit : variable.bits) {
      values.emplace_back(bit, state.outputs[base::position_of(machine.outputs, bit)]);
    }
    state.outputs[base::position_of(machine.outputs, variable.bits.back())] &=
        valid.load(machine.manager, values).front();
  }
}

/// The top bit as it was computed becomes an inner wire, which the other functions go on reading.
void limit(machine::SymbolicMachine& machine, const Variable& variable, ltl::Formula in_range) {
  const dd::Manager& manager = machine.manager;
  const ltl::Signal top = variable.bits.back();
  dd::Diagram outside = !automata::Letters(manager)(in_range);
  const dd::Diagram limited = manager.literal(top) - outside;
  // A machine that is plainly within the range is spared the further gates.
  constexpr std::size_t max_nodes = 5'000;
  for (std::size_t i = machine.wires.size(); i-- > 0 && dd::node_count(outside) <= max_nodes;) {
    outside = compose(outside, {machine.wires[i]});
  }
  if (outside.is_false()) return;

  dd::Variable computed = automata::first_free_variable(
      manager, {{automata::Player::system, base::set_union(machine.inputs, machine.outputs)}});
  for (const dd::Substitution* definitions : {&machine.wires, &machine.latches}) {
    for (const auto& definition : *definitions) computed = std::max(computed, definition.first + 1);
  }
  manager.declare_above(computed, top);
  const dd::Substitution renaming{{top, manager.literal(computed)}};
  for (dd::Substitution* definitions : {&machine.wires, &machine.latches}) {
    for (auto& [defined, function] : *definitions) {
      if (defined == top) defined = computed;
      function = compose(function, renaming);
    }
  }
  machine.wires.emplace_back(top, compose(limited, renaming));
}

template <class Form>
Form limited(Form machine, const problem::Problem& problem) {
  for (const Variable* variable : problem.output_variables()) {
    const ltl::Formula in_range = variable->in_range(*problem.pool);
    if (!in_range.is_true()) limit(machine, *variable, in_range);
  }
  return machine;
}

}  // namespace

machine::Controller within_ranges(const problem::Problem& problem, machine::Controller controller) {
  // A table with chances answers other inputs as it does those that the assumptions allow.
  if (!controller.is_deterministic() || problem.output_variables().empty()) return controller;
  if (controller.is_listed()) return limited(controller.listed(), problem);
  return limited(controller.in_latches(), problem);
}

}  // namespace veil::guard
