#include "io/machine/foreign_circuit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "ltl/parse/vocabulary.hpp"

namespace veil::io {
namespace {

using problem::Problem;

std::set<std::string> canonical_names(const Words& words) {
  std::set<std::string> names;
  for (const Word& word : words) names.insert(ltl::canonical_name(word.text));
  return names;
}

/// Yosys lists all names of a register in one symbol.
Words names_in(const Word& symbol) {
  Words names;
  for (std::size_t start = 0, end = 0; start < symbol.text.size(); start = end + 1) {
    end = std::min(symbol.text.find(' ', start), symbol.text.size());
    if (end > start)
      names.push_back(
          {symbol.text.substr(start, end - start), symbol.source, symbol.offset + start});
  }
  return names;
}

bool is_certificate(const std::string& name) {
  const std::size_t end = name.find_first_not_of("0123456789", 4);
  return name.starts_with("cert") && end != std::string::npos && end > 4 && name[end] == '_';
}

/// The value at which an input of this name resets a circuit; absent if it is no reset.
std::optional<bool> reset_level(const std::string& name) {
  const std::string lower = lower_case(name);
  for (const std::string stem : {"rst", "reset"}) {
    if (lower == stem || lower == stem + "_i") return true;
    if (lower == stem + "n" || lower == stem + "_n" || lower == stem + "_ni") return false;
  }
  return std::nullopt;
}

/// Starts each latch at its next value, where this one input decides that alone.
void start_after(Aiger& circuit, std::size_t input, bool level) {
  std::vector<std::optional<bool>> values(1 + circuit.inputs.size() + circuit.latches.size());
  values[0] = false;
  values[1 + input] = level;
  const auto value_of = [&](Aiger::Literal literal) -> std::optional<bool> {
    const std::optional<bool> value = values[literal / 2];
    if (!value) return std::nullopt;
    return *value != (literal % 2 == 1);
  };
  for (const auto& [left, right] : circuit.gates) {
    const std::optional<bool> first = value_of(left);
    const std::optional<bool> second = value_of(right);
    const bool is_false = first == false || second == false;
    values.push_back(is_false || (first && second) ? std::optional(!is_false) : std::nullopt);
  }
  for (Aiger::Latch& latch : circuit.latches) {
    if (const std::optional<bool> value = value_of(latch.next)) latch.initial = value;
  }
}

void tie(Aiger& circuit, std::size_t input, bool level) {
  const auto replace = [&](Aiger::Literal& literal) {
    if (literal / 2 == 1 + input) literal = (literal % 2) ^ (level ? 1U : 0U);
  };
  for (Aiger::Gate& gate : circuit.gates) {
    replace(gate.left);
    replace(gate.right);
  }
  for (Aiger::Latch& latch : circuit.latches) replace(latch.next);
  std::ranges::for_each(circuit.output_values, replace);
}

}  // namespace

void release_reset(Aiger& circuit, const std::function<bool(const std::string&)>& is_declared) {
  for (std::size_t input = 0; input < circuit.inputs.size(); ++input) {
    const std::string& name = circuit.inputs[input].text;
    const std::optional<bool> level = reset_level(name);
    if (!level || is_declared(name)) continue;
    start_after(circuit, input, *level);
    tie(circuit, input, !*level);
  }
}

bool reads_input(const Aiger& circuit, std::size_t position) {
  const auto is_it = [&](Aiger::Literal literal) { return literal / 2 == 1 + position; };
  return std::ranges::any_of(circuit.output_values, is_it) ||
         std::ranges::any_of(circuit.latches, is_it, &Aiger::Latch::next) ||
         std::ranges::any_of(circuit.gates, is_it, &Aiger::Gate::left) ||
         std::ranges::any_of(circuit.gates, is_it, &Aiger::Gate::right);
}

void expose_latches(Aiger& circuit, const Problem& problem) {
  std::map<std::string, problem::Role> missing;
  for (const problem::Declaration& signal : problem.signals) {
    missing.emplace(ltl::canonical_name(signal.name), signal.role);
  }
  for (const Words* ports : {&circuit.inputs, &circuit.outputs}) {
    for (const std::string& name : canonical_names(*ports)) missing.erase(name);
  }
  for (std::size_t latch = 0; latch < circuit.latch_names.size(); ++latch) {
    for (const Word& name : names_in(circuit.latch_names[latch])) {
      const auto signal = missing.extract(ltl::canonical_name(name.text));
      if (signal.empty()) continue;
      if (signal.mapped() == problem::Role::input) {
        name.fail(
            fmt::format("{} is a register of the circuit, but an input of the problem; to speak of "
                        "the register, make it an output",
                        text::quote(name.text)));
      }
      circuit.outputs.push_back(name);
      circuit.output_values.push_back(
          static_cast<Aiger::Literal>(2 * (1 + circuit.inputs.size() + latch)));
    }
  }
}

void start_from_inputs(Aiger& circuit, const text::Source& source, std::size_t few) {
  const auto open = static_cast<std::uint32_t>(
      std::ranges::count_if(circuit.latches, [](const auto& latch) { return !latch.initial; }));
  if (open <= few) return;

  // The new inputs follow the old ones, the latch that is false only in the first step follows the
  // old latches, and three gates for each open latch go before the old gates.
  const auto inputs = static_cast<std::uint32_t>(circuit.inputs.size());
  const auto latches = static_cast<std::uint32_t>(circuit.latches.size());
  const Aiger::Literal has_begun = 2 * (1 + inputs + open + latches);
  std::vector<Aiger::Gate> gates;
  const auto add_gate = [&](Aiger::Literal left, Aiger::Literal right) {
    gates.push_back({left, right});
    return has_begun + 2 * static_cast<Aiger::Literal>(gates.size());
  };
  std::vector<Aiger::Literal> shown;  // by latch
  for (std::uint32_t latch = 0; latch < latches; ++latch) {
    shown.push_back(2 * (1 + inputs + open + latch));
    if (circuit.latches[latch].initial) continue;
    circuit.latches[latch].initial = false;
    circuit.inputs.push_back({fmt::format("init:latch {}", latch), source});
    const Aiger::Literal first =
        add_gate(2 * static_cast<Aiger::Literal>(circuit.inputs.size()), has_begun ^ 1U);
    const Aiger::Literal later = add_gate(shown.back(), has_begun);
    shown.back() = add_gate(first ^ 1U, later ^ 1U) ^ 1U;
  }
  const auto moved = [&](Aiger::Literal literal) {
    if (literal / 2 <= inputs) return literal;
    if (literal / 2 <= inputs + latches) return shown[literal / 2 - inputs - 1] ^ (literal & 1U);
    return literal + 2 * (open + 1 + 3 * open);
  };
  for (const auto& [left, right] : circuit.gates) gates.push_back({moved(left), moved(right)});
  for (Aiger::Literal& value : circuit.output_values) value = moved(value);
  for (Aiger::Latch& latch : circuit.latches) latch.next = moved(latch.next);
  circuit.latches.push_back({1, false});
  circuit.gates = std::move(gates);
}

std::vector<std::string> doubts_about(const Aiger& circuit) {
  std::vector<std::string> doubts;
  const auto is_input = [&](const Word& clock) {
    return std::ranges::count(circuit.inputs, clock.text.substr(clock.text.find(' ') + 1),
                              &Word::text) > 0;
  };
  if (circuit.clocks.size() > 1 || !std::ranges::all_of(circuit.clocks, is_input)) {
    std::vector<std::string> edges;
    for (const Word& clock : circuit.clocks) edges.push_back(text::quote(clock.text));
    doubts.push_back(
        fmt::format("the design is read as if one clock moved all its registers in every step, but "
                    "they wait for "
                    "{}; the answer may not hold of the real design",
                    fmt::join(edges, " and ")));
  }
  if (circuit.has_undefined_bits) {
    doubts.emplace_back(
        "the design has undefined bits (x, z or undriven) that may matter; they are read as 0, but "
        "a synthesis tool may put anything there, even a secret");
  }
  if (circuit.has_constraints) {
    doubts.emplace_back(
        "the circuit's own 'assume' and fairness constraints are ignored; state them with "
        "--assume, since an observer who knows them may learn more");
  }
  return doubts;
}

std::vector<std::string> doubts_about(const Aiger& circuit, const Problem& problem) {
  std::vector<std::string> doubts = doubts_about(circuit);
  // Veil's own circuits spell a bit `x_0`, so brackets tell of a bus that another tool wrote.
  for (const problem::Variable& variable : problem.signals.variables()) {
    const auto is_bus = [&](const Word& port) { return port.text == variable.name + "[0]"; };
    const bool is_foreign =
        std::ranges::any_of(circuit.inputs, is_bus) || std::ranges::any_of(circuit.outputs, is_bus);
    if (!is_foreign || variable.low == 0) continue;
    doubts.push_back(
        fmt::format("the bus {0} is read without a sign, as the value less {1}, so that all bits 0 "
                    "mean {1}; if the "
                    "circuit holds the number itself, give {0} a range that starts at 0",
                    text::quote(variable.name), variable.low));
  }
  return doubts;
}

OfferedSignals signals_of_circuit(const MachineSource& source) {
  std::optional<Aiger> circuit;
  try {
    MachineFile file = open_machine(source.input(), {});
    if (auto* body = std::get_if<Aiger>(&file.body)) circuit = std::move(*body);
  } catch (const text::InputError&) {
    // It is a table, or the machine's reader will say what is wrong with it.
    return {};
  }
  if (!circuit) return {};
  OfferedSignals offered;
  const std::set<std::string> coins = canonical_names(circuit->coins);
  for (std::size_t i = 0; i < circuit->inputs.size(); ++i) {
    const std::string& name = circuit->inputs[i].text;
    if (is_initial_value(name) || coins.contains(ltl::canonical_name(name))) continue;
    (reads_input(*circuit, i) ? offered.inputs : offered.optional_inputs).push_back(name);
  }
  for (const Word& output : circuit->outputs) {
    if (!is_certificate(output.text)) offered.outputs.push_back(output.text);
  }
  for (const Word& symbol : circuit->latch_names) {
    for (const Word& name : names_in(symbol)) offered.optional_outputs.push_back(name.text);
  }
  return offered;
}

}  // namespace veil::io
