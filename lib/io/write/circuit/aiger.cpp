#include <fmt/format.h>

#include "io/write/circuit/identifiers.hpp"
#include "io/write/circuit/netlist.hpp"
#include "machine/circuit.hpp"
#include "support/text/escape.hpp"

namespace veil::io {
namespace {

using machine::Circuit;

std::string header(std::string_view format, const Circuit& circuit) {
  return fmt::format("{} {} {} {} {} {}\n", format, circuit.first_gate() + circuit.gates.size() - 1,
                     circuit.input_count, circuit.next.size(), circuit.outputs.size(),
                     circuit.gates.size());
}

/// Writes a number of the binary format, which has seven bits in each byte, the lowest first.
void append_binary(std::string& bytes, std::size_t number) {
  for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
  bytes += static_cast<char>(number);
}

std::string symbols_and_comments(const Netlist& netlist) {
  const auto name = [&](ltl::Signal signal) {
    return text::one_line(netlist.problem.name_of(signal));
  };
  Identifiers identifiers;
  const auto symbols = [&](char kind, const ltl::SignalSet& signals) {
    std::string lines;
    for (std::size_t i = 0; i < signals.size(); ++i) {
      identifiers.claim(name(signals[i]));
      lines += fmt::format("{}{} {}\n", kind, i, name(signals[i]));
    }
    return lines;
  };
  std::string text = symbols('i', netlist.inputs);
  const std::string outputs = symbols('o', netlist.outputs);
  for (std::size_t i = 0; i < netlist.circuit.next.size(); ++i) {
    text += fmt::format("l{} {}\n", i, identifiers.fresh(fmt::format("state{}", i)));
  }
  text += outputs;

  std::string comments;
  for (const ltl::Signal signal : netlist.hidden) comments += "hidden: " + name(signal) + "\n";
  for (const ltl::Signal coin : coins_among(netlist.problem, netlist.inputs)) {
    comments += "coin: " + name(coin) + "\n";
  }
  return comments.empty() ? text : text + "c\n" + comments;
}

}  // namespace

std::string write_aiger(const Netlist& netlist) {
  const Circuit& circuit = netlist.circuit;
  std::string text = header("aag", circuit);
  std::size_t node = 1;
  while (node < circuit.first_latch()) text += fmt::format("{}\n", 2 * node++);
  for (const auto next : circuit.next) text += fmt::format("{} {}\n", 2 * node++, next);
  for (const auto output : circuit.outputs) text += fmt::format("{}\n", output);
  for (const auto [left, right] : circuit.gates) {
    text += fmt::format("{} {} {}\n", 2 * node++, left, right);
  }
  return text + symbols_and_comments(netlist);
}

std::string binary_aiger_of(const Circuit& circuit) {
  std::string bytes = header("aig", circuit);
  for (const auto next : circuit.next) bytes += fmt::format("{}\n", next);
  for (const auto output : circuit.outputs) bytes += fmt::format("{}\n", output);
  std::size_t node = circuit.first_gate();
  for (const auto [left, right] : circuit.gates) {
    append_binary(bytes, 2 * node++ - left);
    append_binary(bytes, left - right);
  }
  return bytes;
}

std::string write_binary_aiger(const Netlist& netlist) {
  return binary_aiger_of(netlist.circuit) + symbols_and_comments(netlist);
}

}  // namespace veil::io
