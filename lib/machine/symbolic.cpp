#include "machine/symbolic.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/snapshot.hpp"
#include "support/limits/run.hpp"

namespace veil::machine {
namespace {

/// The functions of the wires, and then those of the latches.
dd::Substitution definitions_of(const SymbolicMachine& machine) {
  dd::Substitution definitions = machine.wires;
  definitions.insert(definitions.end(), machine.latches.begin(), machine.latches.end());
  return definitions;
}

/// Adds the wires and latches of `part` to `whole`. Those that are no outputs get new variables.
void append(SymbolicMachine& whole, const SymbolicMachine& part, dd::Variable& first_free) {
  std::map<dd::Variable, dd::Variable> names;
  std::vector<dd::Diagram> functions;
  const dd::Substitution definitions = definitions_of(part);
  for (const auto& [variable, function] : definitions) {
    names[variable] = base::contains(part.outputs, variable) ? variable : first_free++;
    functions.push_back(function);
  }
  for (const ltl::Signal input : part.inputs) names[input] = input;

  dd::Substitution renaming;
  for (const dd::Variable variable : part.manager.order()) {
    if (const auto name = names.find(variable); name != names.end()) {
      renaming.emplace_back(variable, whole.manager.literal(name->second));
    }
  }
  functions = dd::Snapshot(functions).load(whole.manager, renaming);
  for (std::size_t i = 0; i < definitions.size(); ++i) {
    (i < part.wires.size() ? whole.wires : whole.latches)
        .emplace_back(names[definitions[i].first], functions[i]);
  }
}

}  // namespace

std::function<SymbolicMachine()> share(const SymbolicMachine& machine) {
  std::vector<dd::Variable> defined;
  std::vector<dd::Diagram> functions;
  for (const auto& [variable, function] : definitions_of(machine)) {
    defined.push_back(variable);
    functions.push_back(function);
  }
  return [defined, inputs = machine.inputs, outputs = machine.outputs, wires = machine.wires.size(),
          order = machine.manager.order(), stored = dd::Snapshot(functions)] {
    SymbolicMachine copy{dd::Manager(order), inputs, outputs};
    const std::vector<dd::Diagram> loaded = stored.load(copy.manager);
    for (std::size_t i = 0; i < defined.size(); ++i)
      (i < wires ? copy.wires : copy.latches).emplace_back(defined[i], loaded[i]);
    return copy;
  };
}

SymbolicMachine keep_outputs(SymbolicMachine machine, const ltl::SignalSet& kept) {
  machine.outputs = base::set_intersection(machine.outputs, kept);
  const dd::Substitution definitions = definitions_of(machine);
  const std::map<dd::Variable, dd::Diagram> functions(definitions.begin(), definitions.end());
  std::set<dd::Variable> needed;
  for (std::vector<dd::Variable> pending = machine.outputs; !pending.empty();) {
    const auto definition = functions.find(pending.back());
    pending.pop_back();
    if (definition == functions.end() || !needed.insert(definition->first).second) continue;
    runtime::checkpoint();
    std::ranges::copy(dd::support(definition->second), std::back_inserter(pending));
  }
  const auto is_idle = [&](const auto& definition) { return !needed.contains(definition.first); };
  std::erase_if(machine.wires, is_idle);
  std::erase_if(machine.latches, is_idle);
  return machine;
}

SymbolicMachine side_by_side(const std::vector<SymbolicMachine>& machines) {
  SymbolicMachine whole{dd::Manager()};
  for (const SymbolicMachine& part : machines) {
    whole.inputs = base::set_union(whole.inputs, part.inputs);
    whole.outputs = base::set_union(whole.outputs, part.outputs);
  }
  const ltl::SignalSet signals = base::set_union(whole.inputs, whole.outputs);
  dd::Variable first_free = signals.empty() ? 0 : signals.back() + 1;
  for (const SymbolicMachine& part : machines) append(whole, part, first_free);
  return whole;
}

std::vector<dd::Variable> reacting_variables(const SymbolicMachine& machine) {
  std::vector<dd::Variable> reacting = machine.inputs;
  for (const auto& [wire, function] : machine.wires) {
    if (!base::set_intersection(dd::support(function), reacting).empty()) {
      reacting.insert(std::ranges::lower_bound(reacting, wire), wire);
    }
  }
  return reacting;
}

}  // namespace veil::machine
