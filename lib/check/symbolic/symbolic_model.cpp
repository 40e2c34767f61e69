#include "check/symbolic/symbolic_model.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "check/symbolic/fair_paths.hpp"
#include "check/symbolic/signal_order.hpp"
#include "machine/runner.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

std::optional<machine::SymbolicMachine> circuit_of(const machine::Controller* machine) {
  if (machine == nullptr || machine->is_listed()) return std::nullopt;
  return machine->in_latches();
}

/// The signal that a function is, if it is one.
std::optional<ltl::Signal> copied_signal(const dd::Diagram& f, const ltl::SignalSet& signals) {
  const bool is_variable = !f.is_terminal() && f.low().is_false() && f.high().is_true();
  return is_variable && base::contains(signals, f.variable()) ? std::optional(f.variable())
                                                              : std::nullopt;
}

/// `word` with the signals of `signals` that are true in `other`.
ltl::Lasso overlay(const ltl::Lasso& word, const ltl::Lasso& other, const ltl::SignalSet& signals) {
  const std::size_t start = std::max(word.prefix.size(), other.prefix.size());
  const std::size_t end = start + std::lcm(word.cycle.size(), other.cycle.size());
  ltl::Lasso both;
  for (std::size_t step = 0; step < end; ++step) {
    (step < start ? both.prefix : both.cycle)
        .push_back(base::set_union(letter_at(word, step),
                                   base::set_intersection(letter_at(other, step), signals)));
  }
  return both;
}

}  // namespace

SymbolicModel::SymbolicModel(const problem::Problem& problem, automata::Compiler& compiler,
                             const machine::Controller* machine, const ltl::SignalSet& copies)
    : circuit_(circuit_of(machine)),
      space_(order_signals(problem, machine, copies)),
      testers_(space_, compiler) {
  if (circuit_) {
    add_circuit(*circuit_, *problem.pool);
  } else if (machine != nullptr) {
    // The machine's manager may have further variables, which must stay out of this one.
    const dd::Manager& manager = space_.manager();
    const automata::StoredAutomaton listing(machine->computations(dd::Manager(manager.order())));
    listing_ = {space_.add(listing.load(manager), manager.constant(true))};
  }
}

void SymbolicModel::add_circuit(const machine::SymbolicMachine& circuit, ltl::Pool& pool) {
  const dd::Manager& manager = space_.manager();
  dd::Substitution definitions = circuit.wires;
  definitions.insert(definitions.end(), circuit.latches.begin(), circuit.latches.end());

  // Wires and latches get new variables, in the places that they have in the circuit's order.
  std::map<dd::Variable, bool> unplaced;
  for (const auto& wire : circuit.wires) unplaced[wire.first] = false;
  for (const auto& latch : circuit.latches) unplaced[latch.first] = true;
  std::map<dd::Variable, StateBit> places;
  dd::Variable anchor = space_.bottom();
  const auto place = [&](dd::Variable variable) {
    const auto is_latch = unplaced.extract(variable);
    if (base::contains(circuit.inputs, variable) || base::contains(circuit.outputs, variable)) {
      anchor = variable;
    } else if (!is_latch) {
      return;
    } else if (is_latch.mapped()) {
      anchor = (places[variable] = space_.add_bit(anchor)).now;
    } else {
      anchor = space_.add_to_letter(anchor);
    }
    places.try_emplace(variable, StateBit{anchor, anchor});
  };
  std::for_each(circuit.manager.order().rbegin(), circuit.manager.order().rend(), place);
  while (!unplaced.empty()) place(unplaced.begin()->first);

  dd::Substitution renaming;
  for (const auto& [variable, bit] : places) {
    renaming.emplace_back(variable, manager.literal(bit.now));
  }
  std::vector<dd::Diagram> functions;
  for (const auto& definition : definitions) functions.push_back(definition.second);
  functions = dd::Snapshot(functions).load(manager, renaming);

  for (std::size_t i = 0; i < definitions.size(); ++i) {
    const StateBit bit = places.at(definitions[i].first);
    Component component{{}, manager.constant(true), !(manager.literal(bit.next) ^ functions[i])};
    const bool is_latch = i >= circuit.wires.size();
    if (is_latch) {
      component.bits = {bit};
      component.initial = !manager.literal(bit.now);
    }
    definitions_[bit.now] = space_.add(std::move(component));
    if (!is_latch) continue;
    latches_.push_back(definitions_[bit.now]);
    if (const auto signal = copied_signal(functions[i], space_.signals())) {
      space_.tie(bit, *signal);
      testers_.offer_copy(pool.signal(*signal), latches_.back());
    }
  }
}

TransitionSystem SymbolicModel::cone_of(std::vector<dd::Variable> variables) const {
  std::set<std::uint32_t> cone(listing_.begin(), listing_.end());
  while (!variables.empty()) {
    const auto definition = definitions_.find(variables.back());
    variables.pop_back();
    if (definition == definitions_.end() || !cone.insert(definition->second).second) continue;
    runtime::checkpoint();
    const std::vector<dd::Variable>& read = space_[definition->second].reads;
    variables.insert(variables.end(), read.begin(), read.end());
  }
  return {cone.begin(), cone.end()};
}

TransitionSystem SymbolicModel::with_machine(const TransitionSystem& system) const {
  return base::set_union(system, cone_of(space_.read_by(system)));
}

TransitionSystem SymbolicModel::with_machine(const TransitionSystem& system,
                                             const ltl::SignalSet& outputs,
                                             const ltl::SignalSet& seen) const {
  TransitionSystem whole = with_machine(system);
  if (!circuit_) return whole;
  const ltl::SignalSet inputs = base::set_difference(circuit_->inputs, seen);
  const auto inputs_of = [&](const TransitionSystem& part) {
    return base::set_intersection(space_.read_by(part), inputs);
  };
  std::vector<TransitionSystem> cones;
  for (const ltl::Signal output : outputs) cones.push_back(cone_of({output}));
  ltl::SignalSet linked = inputs_of(whole);
  const auto joins = [&](const TransitionSystem& cone) {
    const ltl::SignalSet own = inputs_of(cone);
    if (base::set_intersection(own, linked).empty()) return false;
    linked = base::set_union(linked, own);
    whole = base::set_union(whole, cone);
    return true;
  };
  while (std::erase_if(cones, joins) > 0) runtime::checkpoint();
  return whole;
}

TransitionSystem SymbolicModel::latches_in(const TransitionSystem& system) const {
  return base::set_intersection(system, latches_);
}

const dd::Diagram& SymbolicModel::reachable(const TransitionSystem& system,
                                            const StepGraph& graph) {
  if (!reachable_.contains(system)) {
    reachable_.emplace(system, graph.reachable_from(graph.initial()));
  }
  return reachable_.at(system);
}

const dd::Diagram& SymbolicModel::reachable(const TransitionSystem& system) {
  const auto known = reachable_.find(system);
  return known != reachable_.end() ? known->second : reachable(system, StepGraph(space_, system));
}

const dd::Diagram& SymbolicModel::live(const TransitionSystem& system, const StepGraph& graph) {
  if (!live_.contains(system)) {
    live_.emplace(system, fair_states(graph, reachable(system, graph)));
  }
  return live_.at(system);
}

ltl::Lasso SymbolicModel::computation(const ltl::Lasso& word) const {
  if (!circuit_) return ltl::shortest_form(word);
  const ltl::SignalSet others =
      base::set_difference(space_.signals(), base::set_union(circuit_->inputs, circuit_->outputs));
  const ltl::Lasso whole = machine::run(*circuit_, word);
  return others.empty() ? whole : ltl::shortest_form(overlay(whole, word, others));
}

}  // namespace veil::check
