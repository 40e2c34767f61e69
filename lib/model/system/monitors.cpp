#include "model/system/monitors.hpp"

#include <algorithm>
#include <bit>

#include "support/base/sorted.hpp"
#include "support/dd/codes.hpp"
#include "support/dd/inspect.hpp"

namespace veil::model {
namespace {

using automata::Automaton;
using automata::State;

/// The lowest of some variables in the order. A latch that reads them belongs beside that one.
std::optional<dd::Variable> lowest(const dd::Manager& manager,
                                   const std::vector<dd::Variable>& set) {
  if (set.empty()) return std::nullopt;
  return std::ranges::max(set, {},
                          [&](dd::Variable variable) { return manager.declare(variable); });
}

}  // namespace

Automaton buchi(System& system, automata::Compiler& compiler, ltl::Formula language) {
  // The translation declares variables of its own, which the system has no use for.
  const dd::Manager scratch(system.manager().order());
  return automata::StoredAutomaton(compiler.buchi(scratch, system.without_past(language)))
      .load(system.manager());
}

dd::Diagram follow(System& system, const Automaton& automaton) {
  const dd::Manager& manager = system.manager();
  if (automaton.initial.empty()) return manager.constant(false);
  const State initial = automaton.initial.front();
  // Latches start false, so the initial state changes codes with state 0.
  const auto code = [&](State state) {
    return state == initial ? 0 : state == 0 ? initial : state;
  };
  std::vector<dd::Diagram> allowed(automaton.size(), manager.constant(false));
  std::vector<dd::Diagram> targets = allowed;
  std::vector<dd::Variable> read;
  for (State state = 0; state < automaton.size(); ++state) {
    dd::Diagram& target = targets[code(state)];
    for (const automata::Edge& edge : automaton.edges[state]) {
      allowed[code(state)] |= edge.label;
      target = ite(edge.label, manager.terminal(code(edge.target)), target);
    }
    target = restrict_to(target, allowed[code(state)]);
    read = base::set_union(read, dd::support(target));
  }

  std::vector<dd::Diagram> bits;
  for (auto anchor = lowest(manager, read);
       std::cmp_less(bits.size(), std::bit_width(automaton.size() - 1));) {
    anchor = system.add_variable(anchor);
    bits.push_back(manager.literal(*anchor));
  }
  const dd::Diagram next = dd::select(bits, targets);
  for (std::size_t i = 0; i < bits.size(); ++i) {
    system.latches.push_back({bits[i].variable(), map_terminals(next, [&](dd::Value value) {
                                return value >> i & 1U;
                              })});
  }
  return dd::select(bits, allowed);
}

std::vector<dd::Diagram> follow_runs(System& system, const Automaton& nbw) {
  const dd::Manager& manager = system.manager();
  const auto anchor = lowest(manager, base::sorted_set(automata::StoredAutomaton(nbw).order()));
  // The latch of an initial state is negated, since latches start false.
  const auto is_initial = [&](State state) { return std::ranges::count(nbw.initial, state) > 0; };
  std::vector<dd::Diagram> present;
  for (State state = 0; state < nbw.size(); ++state) {
    present.push_back(manager.literal(system.add_variable(anchor), !is_initial(state)));
  }
  std::vector<dd::Diagram> entered(nbw.size(), manager.constant(false));
  for (State state = 0; state < nbw.size(); ++state) {
    for (const automata::Edge& edge : nbw.edges[state])
      entered[edge.target] |= present[state] & edge.label;
  }
  for (State state = 0; state < nbw.size(); ++state) {
    system.latches.push_back(
        {present[state].variable(), is_initial(state) ? !entered[state] : entered[state]});
  }
  return present;
}

}  // namespace veil::model
