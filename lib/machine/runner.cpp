#include "machine/runner.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <stdexcept>
#include <utility>

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::machine {
namespace {

struct TakenMove {
  ltl::SignalSet outputs;
  Runner::State target;
};

TakenMove step_of(const Machine& machine, const Runner::State& source,
                  const ltl::SignalSet& inputs) {
  const Machine::State& state = machine.states[source.front()];
  TakenMove step{{}, {dd::evaluate(state.next, inputs)}};
  for (std::size_t i = 0; i < machine.outputs.size(); ++i) {
    if (dd::evaluate(state.outputs[i], inputs) != 0) step.outputs.push_back(machine.outputs[i]);
  }
  return step;
}

TakenMove step_of(const NondeterministicMachine& machine, const Runner::State& source,
                  const ltl::SignalSet& inputs) {
  dd::Cube literals;
  for (const ltl::Signal input : machine.inputs) {
    literals.push_back({input, base::contains(inputs, input)});
  }
  const dd::Diagram letters = machine.computations.manager.cube(literals);
  for (const automata::Edge& edge : machine.computations.edges[source.front()]) {
    if (!intersects(edge.label, letters)) continue;
    return {base::set_intersection(dd::some_assignment(edge.label & letters), machine.outputs),
            {edge.target}};
  }
  throw std::logic_error("a machine has no move for some inputs");
}

TakenMove step_of(const SymbolicMachine& machine, const Runner::State& source,
                  const ltl::SignalSet& inputs) {
  std::vector<dd::Variable> values = base::set_union(inputs, source);
  for (const auto& [wire, function] : machine.wires) {
    if (dd::evaluate(function, values) != 0) {
      values.insert(std::ranges::lower_bound(values, wire), wire);
    }
  }
  TakenMove step{base::set_intersection(values, machine.outputs)};
  for (const auto& [latch, next] : machine.latches) {
    if (dd::evaluate(next, values) != 0) step.target.push_back(latch);
  }
  std::ranges::sort(step.target);
  return step;
}

TakenMove step_of(const ChanceMachine& machine, const Runner::State& source,
                  const ltl::SignalSet& inputs) {
  const ChanceMachine::Row& row = *machine.states[source.front()].rows_for(inputs).front();
  return {row.outputs, {row.target}};
}

TakenMove step_of(const GateMachine& machine, const Runner::State& source,
                  const ltl::SignalSet& inputs) {
  std::vector<bool> values(machine.inputs.size());
  for (const ltl::Signal input : inputs) values[base::position_of(machine.inputs, input)] = true;
  std::vector<bool> latches(machine.circuit.next.size());
  for (const std::uint32_t latch : source) latches[latch] = true;
  const auto [outputs, next] = react(machine.circuit, values, latches);
  TakenMove step;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    if (outputs[i]) step.outputs.push_back(machine.outputs[i]);
  }
  for (std::uint32_t latch = 0; latch < next.size(); ++latch) {
    if (next[latch]) step.target.push_back(latch);
  }
  return step;
}

/// The chances of a step, by its outputs and its target.
using Distribution = std::map<std::pair<ltl::SignalSet, Runner::State>, numbers::Rational>;

/// Branches on the coins that the state still depends on, once all other inputs are fixed.
void toss(const Machine& machine, const Machine::State& state, const numbers::Rational& chance,
          Distribution& found) {
  runtime::checkpoint();
  std::vector<dd::Diagram> open = state.outputs;
  open.push_back(state.next);
  std::erase_if(open, [](const dd::Diagram& f) { return f.is_terminal(); });
  if (open.empty()) {
    ltl::SignalSet outputs;
    for (std::size_t i = 0; i < machine.outputs.size(); ++i) {
      if (state.outputs[i].is_true()) outputs.push_back(machine.outputs[i]);
    }
    found[{outputs, {state.next.value()}}] += chance;
    return;
  }
  const dd::Variable coin = std::ranges::min(open, {}, &dd::Diagram::variable).variable();
  for (const bool side : {false, true}) {
    toss(machine, restricted(state, machine.manager.literal(coin, side)), chance / 2, found);
  }
}

using Form =
    std::variant<Machine, NondeterministicMachine, SymbolicMachine, ChanceMachine, GateMachine>;

TakenMove next_step(const Form& form, const Runner::State& source, const ltl::SignalSet& letter) {
  return std::visit(
      [&](const auto& machine) {
        return step_of(machine, source, base::set_intersection(letter, machine.inputs));
      },
      form);
}

Form form_of(const Controller& controller) {
  if (controller.gates() != nullptr) return *controller.gates();
  if (!controller.is_listed()) return controller.in_latches();
  if (controller.chances() != nullptr) return *controller.chances();
  if (controller.is_deterministic()) return controller.listed();
  return NondeterministicMachine{controller.inputs(), controller.outputs(),
                                 controller.computations()};
}

}  // namespace

Runner::Runner(const Controller& controller) : form_(form_of(controller)) {
  if (const auto* machine = std::get_if<NondeterministicMachine>(&form_)) {
    state_ = {machine->computations.initial.front()};
  } else if (controller.is_listed()) {
    state_ = {0};
  }
}

ltl::SignalSet Runner::peek(const ltl::SignalSet& letter) const {
  return next_step(form_, state_, letter).outputs;
}

ltl::SignalSet Runner::step(const ltl::SignalSet& letter) {
  TakenMove step = next_step(form_, state_, letter);
  state_ = std::move(step.target);
  return std::move(step.outputs);
}

std::vector<Runner::Outcome> Runner::outcomes(const State& source, const ltl::SignalSet& letter,
                                              const ltl::SignalSet& coins) const {
  assert(!std::holds_alternative<NondeterministicMachine>(form_));
  Distribution found;
  const auto* listed = std::get_if<Machine>(&form_);
  if (const auto* table = std::get_if<ChanceMachine>(&form_)) {
    for (const ChanceMachine::Row* row : table->states[source.front()].rows_for(letter)) {
      found[{row->outputs, {row->target}}] += row->chance;
    }
  } else if (listed != nullptr && !coins.empty()) {
    const dd::Cube inputs = dd::cube_of(base::set_difference(listed->inputs, coins), letter);
    toss(*listed, restricted(listed->states[source.front()], listed->manager.cube(inputs)), 1,
         found);
  } else {
    constexpr std::size_t max_coins = 20;
    if (coins.size() > max_coins) throw runtime::TooLarge("the circuit has too many coins");
    const std::int64_t count = std::int64_t{1} << coins.size();
    for (std::int64_t sides = 0; sides < count; ++sides) {
      runtime::checkpoint();
      ltl::SignalSet heads;
      for (std::size_t i = 0; i < coins.size(); ++i) {
        if ((sides >> i & 1) != 0) heads.push_back(coins[i]);
      }
      auto [outputs, target] = next_step(form_, source, base::set_union(letter, heads));
      found[{std::move(outputs), std::move(target)}] += numbers::Rational(1, count);
    }
  }
  std::vector<Outcome> all;
  for (const auto& [step, chance] : found) all.push_back({step.first, chance, step.second});
  return all;
}

ltl::Lasso run(const Controller& controller, const ltl::Lasso& inputs, std::size_t patience) {
  Runner runner(controller);
  std::vector<ltl::SignalSet> steps;
  const auto step = [&](const ltl::SignalSet& letter) {
    runtime::checkpoint();
    steps.push_back(
        base::set_union(base::set_intersection(letter, controller.inputs()), runner.step(letter)));
  };
  std::ranges::for_each(inputs.prefix, step);
  base::Numbering<Runner::State> rounds;
  for (std::uint32_t i = 0; rounds(runner.state()) == i; ++i) {
    if (steps.size() - inputs.prefix.size() > patience) return {std::move(steps), {}};
    std::ranges::for_each(inputs.cycle, step);
  }
  const auto loop =
      steps.begin() + std::ssize(inputs.prefix) + rounds(runner.state()) * std::ssize(inputs.cycle);
  return ltl::shortest_form({{steps.begin(), loop}, {loop, steps.end()}});
}

ltl::Lasso play(const Controller& system, const Controller& environment) {
  Runner machine(system);
  Runner strategy(environment);
  std::map<std::pair<Runner::State, Runner::State>, std::ptrdiff_t> first_visit;
  std::vector<ltl::SignalSet> steps;
  for (;;) {
    runtime::checkpoint();
    const auto [visit, is_new] =
        first_visit.try_emplace({machine.state(), strategy.state()}, std::ssize(steps));
    if (!is_new) {
      const auto cycle = steps.begin() + visit->second;
      return ltl::shortest_form({{steps.begin(), cycle}, {cycle, steps.end()}});
    }
    // What the machine sets before the inputs is right whatever it is told of them, and the
    // strategy reads nothing else for its inputs.
    const ltl::SignalSet inputs = strategy.peek(machine.peek({}));
    const ltl::SignalSet outputs = machine.step(inputs);
    strategy.step(outputs);
    steps.push_back(base::set_union(inputs, outputs));
  }
}

}  // namespace veil::machine
