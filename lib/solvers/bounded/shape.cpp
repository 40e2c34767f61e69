#include "solvers/bounded/shape.hpp"

#include <algorithm>
#include <utility>

#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"

namespace veil::bounded {
namespace {

using automata::State;
using machine::Machine;

/// A state of the Mealy machine, and the labels that are true on the way into it.
using LabelledState = std::pair<State, ltl::SignalSet>;

LabelledState target_on(const Machine& machine, const Machine::State& source,
                        const ltl::SignalSet& labels, dd::Diagram& inputs) {
  const ltl::SignalSet letter = dd::some_assignment(inputs);
  LabelledState target{dd::evaluate(source.next, letter), {}};
  inputs &= dd::map_terminals(source.next, [&](dd::Value state) { return state == target.first; });
  for (std::size_t i = 0; i < machine.outputs.size(); ++i) {
    if (!base::contains(labels, machine.outputs[i])) continue;
    const bool is_set = dd::evaluate(source.outputs[i], letter) != 0;
    if (is_set) target.second.push_back(machine.outputs[i]);
    inputs &= is_set ? source.outputs[i] : !source.outputs[i];
  }
  return target;
}

/// Splits each state of a machine without unreachable states by the labels of its incoming edges.
std::optional<Machine> split_by_labels(const Machine& machine, const ltl::SignalSet& labels,
                                       std::uint32_t max_states) {
  const dd::Manager& manager = machine.manager;
  base::Numbering<LabelledState> labelled;
  // By old state, its successors. The terminals are the numbers of the labelled states.
  std::vector<dd::Diagram> next;
  for (const Machine::State& source : machine.states) {
    next.push_back(manager.terminal(0));
    for (dd::Diagram open = manager.constant(true); !open.is_false();) {
      dd::Diagram inputs = open;
      const State number = labelled(target_on(machine, source, labels, inputs));
      if (labelled.size() > max_states) return std::nullopt;
      next.back() = dd::ite(inputs, manager.terminal(number), next.back());
      open -= inputs;
    }
  }

  // Any copy of the old initial state can start; only if no edge enters it is a new one needed.
  State initial = 0;
  while (initial < labelled.size() && labelled[initial].first != 0) ++initial;
  if (initial == labelled.size()) labelled({0, {}});
  if (labelled.size() > max_states) return std::nullopt;

  const auto swapped = [&](State state) {
    return state == initial ? 0 : (state == 0 ? initial : state);
  };
  Machine split{manager, machine.inputs, machine.outputs};
  for (State state = 0; state < labelled.size(); ++state) {
    const State old = labelled[swapped(state)].first;
    split.states.push_back({dd::map_terminals(next[old], swapped), machine.states[old].outputs});
  }
  return split;
}

}  // namespace

std::optional<Machine> fit(const Machine& machine, Counting counting, const ltl::SignalSet& labels,
                           std::uint32_t max_states) {
  Machine minimal = machine::minimize(machine);
  if (minimal.states.size() > max_states) return std::nullopt;
  if (counting == Counting::mealy) return minimal;
  return split_by_labels(minimal, labels, max_states);
}

Machine with_signals(Machine machine, ltl::SignalSet inputs, ltl::SignalSet outputs) {
  for (Machine::State& state : machine.states) {
    std::vector<dd::Diagram> functions;
    for (const ltl::Signal output : outputs) {
      const auto old = std::ranges::find(machine.outputs, output);
      functions.push_back(old == machine.outputs.end()
                              ? machine.manager.constant(false)
                              : state.outputs[old - machine.outputs.begin()]);
    }
    state.outputs = std::move(functions);
  }
  machine.inputs = std::move(inputs);
  machine.outputs = std::move(outputs);
  return machine;
}

}  // namespace veil::bounded
