#include "io/problem/languages/circuit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "automata/operations.hpp"
#include "io/formats/verilog.hpp"
#include "io/machine/foreign_circuit.hpp"
#include "io/machine/gates.hpp"
#include "ltl/formula/latch.hpp"
#include "ltl/parse/syntax.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

using ltl::Formula;
/// By the circuit's input and then its output. An input that is no signal has none.
using Signals = std::vector<std::optional<Formula>>;

/// Also releases the reset of a design in Verilog, unless that is a signal.
Signals connect(Aiger& circuit, const text::Source& source, ltl::Scope& scope) {
  if (is_verilog(source.name())) {
    release_reset(circuit,
                  [&](const std::string& name) { return scope.vocabulary.find(name).has_value(); });
  }
  const auto signal = [&](const Word& name) {
    return scope.pool.signal(scope.vocabulary.resolve(name.text, name.source, name.offset));
  };
  Signals signals;
  for (std::size_t i = 0; i < circuit.inputs.size(); ++i) {
    const bool is_signal = reads_input(circuit, i) && !is_initial_value(circuit.inputs[i].text);
    signals.push_back(is_signal ? std::optional(signal(circuit.inputs[i])) : std::nullopt);
  }
  for (const Word& output : circuit.outputs) signals.emplace_back(signal(output));
  return signals;
}

/// What the circuit's inputs stand for, and then what gives each latch without an initial value
/// its first one. Absent if no output shows some such value.
std::optional<std::vector<Formula>> arguments_of(const Aiger& circuit, const Signals& signals,
                                                 ltl::Pool& pool) {
  const std::size_t inputs = circuit.inputs.size();
  std::vector<Formula> arguments;
  for (std::size_t i = 0; i < inputs; ++i) {
    if (!signals[i] && reads_input(circuit, i)) return std::nullopt;
    arguments.push_back(signals[i].value_or(pool.constant(false)));
  }
  for (std::size_t latch = 0; latch < circuit.latches.size(); ++latch) {
    if (circuit.latches[latch].initial) continue;
    const auto shown = std::ranges::find(circuit.output_values, 1 + inputs + latch,
                                         [](Aiger::Literal literal) { return literal / 2; });
    if (shown == circuit.output_values.end()) return std::nullopt;
    const Formula output = signals[inputs + (shown - circuit.output_values.begin())].value();
    arguments.push_back(*shown % 2 == 0 ? output : !output);
  }
  return arguments;
}

/// Each output of the circuit as a formula about the past.
std::vector<Formula> outputs_of(const machine::Circuit& circuit,
                                const std::vector<Formula>& arguments, const text::Source& source,
                                ltl::Pool& pool) {
  const auto both = [&](Formula a, Formula b) {
    runtime::checkpoint();
    if (std::max(a.depth(), b.depth()) >= ltl::max_depth) {
      source.fail(0, fmt::format("a circuit that is a language may be at most {} gates deep",
                                 ltl::max_depth));
    }
    return a & b;
  };
  const auto step = [&](const std::vector<Formula>& inputs, const std::vector<Formula>& latches) {
    return react(circuit, pool.constant(false), inputs, latches, both, std::logical_not());
  };
  ltl::Signal placeholder = 0;
  std::vector<Formula> inputs(arguments.size());
  std::vector<Formula> latches(circuit.next.size());
  for (auto* formulas : {&inputs, &latches}) {
    std::ranges::generate(*formulas, [&] { return pool.signal(placeholder++); });
  }
  return step(arguments, latches_of(arguments, step(inputs, latches).next)).outputs;
}

Formula listed(const Aiger& circuit, const Signals& signals, const text::Source& source,
               const automata::GivenAutomata& given, ltl::Pool& pool) {
  const dd::Manager manager;
  dd::Substitution renumbering;
  std::vector<dd::Variable> dropped;
  std::vector<Formula> arguments;
  for (dd::Variable port = 0; port < signals.size(); ++port) {
    if (const auto& signal = signals[port]) {
      renumbering.emplace_back(port, manager.literal(static_cast<dd::Variable>(arguments.size())));
      arguments.push_back(*signal);
    } else {
      dropped.push_back(port);
    }
  }
  const automata::StoredAutomaton runs(project(listing_of(circuit, source).automaton, dropped));
  return pool.automaton(given.add(runs.load(manager, renumbering)), std::move(arguments));
}

}  // namespace

Formula language_of(Aiger circuit, const text::Source& source, const automata::GivenAutomata& given,
                    ltl::Scope& scope) {
  const Signals signals = connect(circuit, source, scope);
  for (const std::string& doubt : doubts_about(circuit))
    scope.warnings.push_back(source.name() + ": " + doubt);
  const auto arguments = arguments_of(circuit, signals, scope.pool);
  if (!arguments) return listed(circuit, signals, source, given, scope.pool);

  std::size_t port = circuit.inputs.size();
  start_from_inputs(circuit, source, 0);
  std::vector<Formula> invariants;
  for (const Formula value : outputs_of(gates_of(circuit), *arguments, source, scope.pool)) {
    invariants.push_back(always(iff(signals[port++].value(), value)));
  }
  return scope.pool.all_of(invariants);
}

void mention_ports(Aiger circuit, const text::Source& source, ltl::Scope& scope) {
  connect(circuit, source, scope);
}

}  // namespace veil::io
