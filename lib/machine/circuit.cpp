// The size of a circuit depends on the codes of the states and on how its functions are split up.
// So we first transcribe the diagrams, which always works, and then spend a fixed effort on
// better decompositions and better codes. The effort is counted in steps, so the result is the same
// on every machine.

#include "machine/circuit.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "machine/encoding.hpp"
#include "machine/gates.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/stopped.hpp"

namespace veil::machine {
namespace {

using Branching = GateBuilder::Branching;
using Realize = std::function<Circuit::Wire(GateBuilder&, const Interval&)>;

/// These limits keep each optimization to a fraction of a second.
constexpr std::size_t effort_for_each_style = 3'000'000;
constexpr std::size_t effort_for_codes = 1'500'000;

/// `unused` holds the values of the latches that never occur. There the gates may give true where
/// the machine's functions give false.
Circuit build(const SymbolicMachine& machine, const dd::Diagram& unused, const Realize& realize) {
  struct Target {
    dd::Variable variable;
    dd::Diagram function;
    bool is_wire;
    bool reads_inputs;
  };
  std::set<dd::Variable> reacting(machine.inputs.begin(), machine.inputs.end());
  std::set<dd::Variable> read;
  std::vector<Target> targets;
  for (const dd::Substitution* definitions : {&machine.wires, &machine.latches}) {
    for (const auto& [variable, function] : *definitions) {
      const std::vector<dd::Variable> support = dd::support(function);
      read.insert(support.begin(), support.end());
      const bool is_wire = definitions == &machine.wires;
      const bool reads_inputs = std::ranges::any_of(
          support, [&](dd::Variable source) { return reacting.contains(source); });
      if (is_wire && reads_inputs) reacting.insert(variable);
      targets.push_back({variable, function, is_wire, reads_inputs});
    }
  }
  // Functions that ignore the inputs are built first, so that they cannot reuse a gate that reads
  // an input.
  std::stable_partition(targets.begin(), targets.end(),
                        [](const Target& target) { return !target.reads_inputs; });

  std::vector<dd::Variable> sources = machine.inputs;
  for (const auto& [latch, next] : machine.latches) sources.push_back(latch);
  GateBuilder gates(machine.manager, sources);
  std::map<dd::Variable, Circuit::Wire> wires;
  for (const Target& target : targets) {
    const Circuit::Wire wire = realize(gates, {target.function, target.function | unused});
    wires[target.variable] = wire;
    if (target.is_wire && read.contains(target.variable)) gates.name(wire, target.variable);
  }

  Circuit circuit{machine.inputs.size()};
  for (const auto& [latch, next] : machine.latches) circuit.next.push_back(wires[latch]);
  for (const ltl::Signal output : machine.outputs) circuit.outputs.push_back(wires[output]);
  gates.finish(circuit);
  return circuit;
}

Circuit::Wire transcribe(GateBuilder& gates, const Interval& target) {
  return gates.transcribe(restrict_to(target.lower, target.lower | !target.upper));
}

Circuit decompose(const Encoder& encoder, const Coding& coding, Branching branching,
                  std::size_t& effort) {
  return build(encoder.encode(coding), encoder.unused_codes(coding),
               [&](GateBuilder& gates, const Interval& target) {
                 return gates.decompose(target, branching, effort);
               });
}

bool keep_smaller(Circuit& best, Circuit candidate) {
  if (candidate.gates.size() >= best.gates.size()) return false;
  best = std::move(candidate);
  return true;
}

/// Swaps the codes of states for as long as that saves gates.
void improve_coding(const Encoder& encoder, Branching branching, Coding coding, Circuit& best) {
  std::size_t effort = effort_for_codes;
  // Building the functions for a coding is work too, even where they then need no gate.
  const std::size_t encoding_effort = 8 * coding.size() * (best.next.size() + best.outputs.size());
  for (bool improved = true; std::exchange(improved, false);) {
    for (std::size_t a = 2; a < coding.size(); ++a) {
      for (std::size_t b = 1; b < a; ++b) {
        if (encoding_effort > effort) return;
        effort -= encoding_effort;
        std::swap(coding[a], coding[b]);
        if (keep_smaller(best, decompose(encoder, coding, branching, effort))) {
          improved = true;
        } else {
          std::swap(coding[a], coding[b]);
        }
      }
    }
  }
}

/// Runs an optimization, which may give up.
void attempt(const std::function<void()>& optimization) {
  try {
    optimization();
  } catch (const runtime::TooLarge&) {
    // The best circuit so far stands.
  }
}

}  // namespace

Reaction<bool> react(const Circuit& circuit, const std::vector<bool>& inputs,
                     const std::vector<bool>& latches) {
  return react(circuit, false, inputs, latches, std::logical_and(), std::logical_not());
}

Circuit transcribed(const SymbolicMachine& machine) {
  return build(machine, machine.manager.constant(false), transcribe);
}

Circuit to_circuit(const Machine& machine) {
  // Only a circuit of at most this size is also built with the inputs on top, since a larger one
  // would use up the effort.
  constexpr std::size_t max_gates_to_reorder = 2000;

  const Encoder encoder(machine);
  const Coding coding = encoder.plain_coding();
  Circuit best = build(encoder.encode(coding), encoder.unused_codes(coding), transcribe);

  std::vector<std::pair<Encoder, Branching>> styles{{encoder, Branching::top},
                                                    {encoder, Branching::fewest_variables}};
  // With the inputs on top, a diagram can be exponential in the number of states.
  constexpr std::size_t max_inputs_on_top = 12;
  if (best.gates.size() <= max_gates_to_reorder && machine.inputs.size() <= max_inputs_on_top) {
    styles.emplace_back(Encoder(machine, Encoder::Layout::inputs_on_top), Branching::top);
  }
  const auto* chosen = &styles.front();
  for (const auto& style : styles) {
    attempt([&] {
      std::size_t effort = effort_for_each_style;
      if (keep_smaller(best, decompose(style.first, coding, style.second, effort))) chosen = &style;
    });
  }
  attempt([&] { improve_coding(chosen->first, chosen->second, coding, best); });
  return best;
}

Circuit to_circuit(const SymbolicMachine& machine) {
  const dd::Diagram none = machine.manager.constant(false);
  Circuit best = transcribed(machine);
  for (const Branching branching : {Branching::top, Branching::fewest_variables}) {
    std::size_t effort = effort_for_each_style;
    keep_smaller(best, build(machine, none, [&](GateBuilder& gates, const Interval& target) {
                   std::optional<Circuit::Wire> wire;
                   attempt([&] { wire = gates.decompose(target, branching, effort); });
                   return wire ? *wire : transcribe(gates, target);
                 }));
  }
  return best;
}

}  // namespace veil::machine
