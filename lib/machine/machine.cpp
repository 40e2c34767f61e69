#include "machine/machine.hpp"

#include <utility>

#include "automata/partition.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/snapshot.hpp"
#include "support/limits/run.hpp"

namespace veil::machine {
namespace {

std::vector<Machine::State> states_in(const dd::Manager& manager, const Machine& machine) {
  std::vector<dd::Diagram> diagrams;
  for (const auto& [next, outputs] : machine.states) {
    diagrams.push_back(next);
    diagrams.insert(diagrams.end(), outputs.begin(), outputs.end());
  }
  diagrams = dd::Snapshot(diagrams).load(manager);
  std::vector<Machine::State> states;
  const auto stride = static_cast<std::ptrdiff_t>(machine.outputs.size() + 1);
  for (auto at = diagrams.begin(); at != diagrams.end(); at += stride) {
    states.push_back({*at, {at + 1, at + stride}});
  }
  return states;
}

/// The class of each state, where states with the same behaviour share one.
std::vector<dd::Value> behaviours(const Machine& machine) {
  automata::Graph graph;
  for (const Machine::State& state : machine.states) {
    auto& targets = graph.emplace_back();
    for (const auto& region : dd::partition(state.next)) targets.push_back(region.first);
  }
  return automata::coarsest_partition(
      graph, [&](std::uint32_t s, const automata::Classes& classes) {
        std::vector<dd::Diagram> signature = machine.states[s].outputs;
        signature.push_back(
            map_terminals(machine.states[s].next, [&](dd::Value t) { return classes[t]; }));
        return signature;
      });
}

}  // namespace

Machine::State restricted(Machine::State state, const dd::Diagram& care) {
  state.next = restrict_to(state.next, care);
  for (dd::Diagram& output : state.outputs) output = restrict_to(output, care);
  return state;
}

Machine copy_to(const dd::Manager& manager, const Machine& machine) {
  return {manager, machine.inputs, machine.outputs, states_in(manager, machine)};
}

automata::Automaton computations(const Machine& machine, const dd::Manager& manager) {
  // The machine's order has each output near the inputs that it depends on.
  for (const dd::Variable variable : machine.manager.order()) manager.declare(variable);
  automata::Automaton automaton{manager, {0}};
  for (const auto& [next, outputs] : states_in(manager, machine)) {
    runtime::checkpoint();
    dd::Diagram letters = manager.constant(true);
    for (std::size_t i = outputs.size(); i-- > 0;) {
      letters -= manager.literal(machine.outputs[i]) ^ outputs[i];
    }
    auto& edges = automaton.edges.emplace_back();
    for (const auto& [target, inputs] : dd::partition(next)) {
      edges.push_back({inputs & letters, target, automata::accepting});
    }
  }
  return automaton;
}

Machine minimize(const Machine& machine) {
  const std::vector<dd::Value> classes = behaviours(machine);
  std::vector<const Machine::State*> members(classes.size());
  for (std::size_t s = 0; s < classes.size(); ++s) members[classes[s]] = &machine.states[s];

  Machine result{machine.manager, machine.inputs, machine.outputs};
  base::Numbering<dd::Value> reached;
  for (std::uint32_t s = reached(classes[0]); s < reached.size(); ++s) {
    runtime::checkpoint();
    const auto& [next, outputs] = *members[reached[s]];
    result.states.push_back(
        {map_terminals(next, [&](dd::Value t) { return reached(classes[t]); }), outputs});
  }
  return result;
}

Machine keep_outputs(Machine machine, const ltl::SignalSet& kept) {
  for (auto& state : machine.states) {
    std::vector<dd::Diagram> outputs;
    for (std::size_t i = 0; i < machine.outputs.size(); ++i) {
      if (base::contains(kept, machine.outputs[i])) outputs.push_back(state.outputs[i]);
    }
    state.outputs = std::move(outputs);
  }
  machine.outputs = base::set_intersection(machine.outputs, kept);
  return machine;
}

Machine product(const Machine& a, const Machine& b) {
  std::vector<dd::Variable> order = a.manager.order();
  order.insert(order.end(), b.manager.order().begin(), b.manager.order().end());
  Machine result{dd::Manager(order), base::set_union(a.inputs, b.inputs),
                 base::set_union(a.outputs, b.outputs)};
  const auto left = states_in(result.manager, a);
  const auto right = states_in(result.manager, b);
  base::Numbering<std::pair<dd::Value, dd::Value>> pairs;
  for (std::uint32_t s = pairs({0, 0}); s < pairs.size(); ++s) {
    runtime::checkpoint();
    const auto [p, q] = pairs[s];
    Machine::State state{combine(left[p].next, right[q].next, [&](dd::Value x, dd::Value y) {
      return pairs({x, y});
    })};
    auto from_left = left[p].outputs.begin();
    auto from_right = right[q].outputs.begin();
    for (const ltl::Signal output : result.outputs) {
      state.outputs.push_back(base::contains(a.outputs, output) ? *from_left++ : *from_right++);
    }
    result.states.push_back(std::move(state));
  }
  return result;
}

Machine from_word(const ltl::Lasso& word, const ltl::SignalSet& inputs,
                  const ltl::SignalSet& outputs) {
  Machine machine{dd::Manager(), inputs, outputs};
  for (const auto* steps : {&word.prefix, &word.cycle}) {
    for (const ltl::SignalSet& step : *steps) {
      Machine::State state{
          machine.manager.terminal(static_cast<dd::Value>(machine.states.size() + 1))};
      for (const ltl::Signal output : outputs) {
        state.outputs.push_back(machine.manager.constant(base::contains(step, output)));
      }
      machine.states.push_back(std::move(state));
    }
  }
  machine.states.back().next = machine.manager.terminal(static_cast<dd::Value>(word.prefix.size()));
  return minimize(machine);
}

}  // namespace veil::machine
