#include "io/machine/machine_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "io/formats/foreign_format.hpp"
#include "io/formats/hoa.hpp"
#include "io/formats/verilog.hpp"
#include "io/machine/foreign_circuit.hpp"
#include "support/base/sorted.hpp"
#include "support/text/escape.hpp"
#include "support/text/scanner.hpp"

namespace veil::io {
namespace {

using automata::State;
using problem::Problem;

MachineFile from_hoa(const text::Source& source, std::size_t offset, const Problem& problem) {
  Hoa hoa = parse_hoa(source, offset);
  if (hoa.condition_offset) {
    source.fail(*hoa.condition_offset,
                "a machine accepts all its runs: expected 'Acceptance: 0 t'");
  }
  if (!hoa.has_start) {
    source.fail(offset, "the machine has no initial state: its header lacks 'Start:'");
  }
  // All line ends of a file are read as line feeds, also within a name.
  for (const problem::Declaration& signal : problem.signals) {
    if (signal.name.find('\r') == std::string::npos) continue;
    const text::Source spelled = decode("", signal.name);
    const auto found = std::ranges::find(hoa.propositions, spelled.text(), &Word::text);
    if (found != hoa.propositions.end()) found->text = signal.name;
  }
  std::optional<Words> hidden;
  if (hoa.hidden) {
    hidden.emplace();
    for (const std::uint32_t i : *hoa.hidden) hidden->push_back(hoa.propositions[i]);
  }
  auto describe = [source, states = std::move(hoa.states)](State state) {
    return Word{fmt::format("state {}", states[state].number), source, states[state].offset};
  };
  return {source,
          std::move(hoa.propositions),
          std::move(hoa.controllable),
          std::move(hidden),
          std::move(hoa.coins),
          Listing{std::move(hoa.automaton), std::move(describe)}};
}

/// A symbol is the rest of a line, so it spells control characters out and loses outer spaces.
void restore_names(Aiger& circuit, const Problem& problem) {
  const auto symbol_of = [](const std::string& name) {
    std::string symbol = text::one_line(name);
    symbol.erase(symbol.find_last_not_of(' ') + 1);
    return symbol.erase(0, symbol.find_first_not_of(' '));
  };
  std::map<std::string, std::string> names;
  for (ltl::Signal signal = 0; signal < problem.signals.size(); ++signal) {
    const std::string& name = problem.signals[signal].name;
    if (symbol_of(name) == name) {
      names[name] = name;
      continue;
    }
    names.emplace(symbol_of(name), name);
    for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
      const std::string certificate =
          problem.name_of(problem.signals.copy(problem::Role::certificate, signal, k));
      names.emplace(symbol_of(certificate), certificate);
    }
  }
  const auto restore = [&](Words& symbols) {
    for (Word& symbol : symbols) {
      if (const auto name = names.find(symbol.text); name != names.end()) {
        symbol.text = name->second;
      }
    }
  };
  // ltlfsynt has a name of its own for the output that ends a finite word.
  if (names.contains("alive")) names.emplace("__SigAlive__", "alive");
  restore(circuit.inputs);
  restore(circuit.outputs);
  if (circuit.hidden) restore(*circuit.hidden);
}

std::vector<std::uint32_t> coins_of(const Aiger& circuit) {
  std::vector<std::uint32_t> coins;
  for (const Word& name : circuit.coins) {
    const auto input = std::ranges::find(circuit.inputs, name.text, &Word::text);
    if (input == circuit.inputs.end()) {
      name.fail(fmt::format("the coin {} is no input of the circuit", text::quote(name.text)));
    }
    coins.push_back(static_cast<std::uint32_t>(input - circuit.inputs.begin()));
  }
  return base::sorted_set(std::move(coins));
}

MachineFile from_aiger(const text::Source& source, std::size_t offset, const Problem& problem) {
  Aiger circuit = parse_aiger(source, offset);
  std::vector<std::uint32_t> coins = coins_of(circuit);
  restore_names(circuit, problem);
  if (is_verilog(source.name())) {
    release_reset(circuit, [&](const std::string& name) {
      return std::ranges::count(problem.signals, name, &problem::Declaration::name) > 0;
    });
  }
  expose_latches(circuit, problem);
  // The initial values of a few latches are listed, unless two runs must be able to share them.
  constexpr std::size_t few = 8;
  start_from_inputs(circuit, source, compares_runs(problem) ? 0 : few);
  Words signals = circuit.inputs;
  std::vector<std::uint32_t> outputs;
  for (const Word& name : circuit.outputs) {
    outputs.push_back(static_cast<std::uint32_t>(signals.size()));
    signals.push_back(name);
  }
  std::optional<Words> hidden = circuit.hidden;
  return {source,           std::move(signals), std::move(outputs), std::move(hidden),
          std::move(coins), std::move(circuit)};
}

/// Lines and columns mean nothing in a binary file, and its bytes are not fit to be shown.
text::Source binary_source(const Input& input, std::string bytes) {
  return text::Source::binary(name_of(input), std::move(bytes));
}

}  // namespace

MachineFile open_machine(const Input& input, const Problem& problem) {
  std::string bytes = read_bytes(input);
  for (const std::string_view start : {"aig ", "REALIZABLE\naig ", "UNREALIZABLE\naig "}) {
    if (bytes.starts_with(start)) {
      return from_aiger(binary_source(input, std::move(bytes)), start.find("aig"), problem);
    }
  }
  const text::Source source = decode(name_of(input), bytes);
  text::Scanner in(source, text::Comments::nested_blocks);
  if (!in.accept("REALIZABLE")) in.accept("UNREALIZABLE");
  if (in.at("aag")) return from_aiger(source, in.offset(), problem);
  if (!in.at("HOA:")) {
    // A broken AIGER file is of the right kind, so the place of its fault says more than its name.
    if (!lower_case(input.path).ends_with(".aag") && !lower_case(input.path).ends_with(".aig")) {
      refuse_if_foreign(source.name(), bytes, machine_formats);
    }
    in.expected("a machine in HOA or AIGER, or a table with a column 'state'");
  }
  return from_hoa(source, in.offset(), problem);
}

}  // namespace veil::io
