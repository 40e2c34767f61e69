#include <fmt/format.h>

#include <string_view>
#include <vector>

#include "io/write/circuit/identifiers.hpp"
#include "io/write/circuit/netlist.hpp"
#include "machine/circuit.hpp"

namespace veil::io {
namespace {

/// An escaped identifier is the same as the plain one, but is never a keyword, in any dialect. It
/// holds only printable ASCII, and a backtick would start a macro.
std::string escaped(std::string_view name, Identifiers& identifiers) {
  std::string spelled;
  for (const unsigned char c : name) {
    const bool allowed = c > ' ' && c < 0x7F && c != '`' && c != '"' && c != '/';
    spelled += allowed ? std::string(1, static_cast<char>(c)) : fmt::format("_{:02x}", c);
  }
  return "\\" + identifiers.fresh(spelled) + " ";
}

std::string remark(const Netlist& netlist, ltl::Signal signal) {
  const std::string_view text = remark_on(netlist.problem, netlist.hidden, signal);
  return text.empty() ? "" : fmt::format("  // {}", text);
}

}  // namespace

std::string write_verilog(const Netlist& netlist) {
  const machine::Circuit& circuit = netlist.circuit;
  std::vector<ltl::Signal> signals = netlist.inputs;
  signals.insert(signals.end(), netlist.outputs.begin(), netlist.outputs.end());

  // The user's signals choose their names first.
  Identifiers identifiers;
  std::vector<std::string> ports;
  ports.reserve(signals.size());
  for (const ltl::Signal signal : signals) {
    ports.push_back(escaped(netlist.problem.name_of(signal), identifiers));
  }
  const std::string clock = identifiers.fresh("clk");
  const std::string reset = identifiers.fresh("rst");
  std::vector<std::string> nodes{"1'b0"};
  for (std::size_t i = 0; i < circuit.input_count; ++i) nodes.push_back(ports[i]);
  const auto wire = [&](machine::Circuit::Wire w) {
    return w == 1 ? "1'b1" : (w % 2 == 1 ? "~" : "") + nodes[w / 2];
  };

  std::string text = fmt::format("module controller (\n    input wire {},\n    input wire {}{}\n",
                                 clock, reset, ports.empty() ? "" : ",");
  for (std::size_t i = 0; i < ports.size(); ++i) {
    text += fmt::format("    {} wire {}{}{}\n", i < circuit.input_count ? "input" : "output",
                        ports[i], i + 1 < ports.size() ? "," : "", remark(netlist, signals[i]));
  }
  text += ");\n";
  for (std::size_t i = 0; i < circuit.next.size(); ++i) {
    nodes.push_back(identifiers.fresh(fmt::format("state{}", i)));
    text += fmt::format("  reg {} = 1'b0;\n", nodes.back());
  }
  for (const auto [left, right] : circuit.gates) {
    nodes.push_back(identifiers.fresh(fmt::format("n{}", nodes.size())));
    text += fmt::format("  wire {} = {} & {};\n", nodes.back(), wire(left), wire(right));
  }
  for (std::size_t i = 0; i < circuit.outputs.size(); ++i) {
    text +=
        fmt::format("  assign {}= {};\n", ports[circuit.input_count + i], wire(circuit.outputs[i]));
  }
  for (std::size_t i = 0; i < circuit.next.size(); ++i) {
    text += fmt::format("  always @(posedge {}) {} <= {} ? 1'b0 : {};\n", clock,
                        nodes[circuit.first_latch() + i], reset, wire(circuit.next[i]));
  }
  return text + "endmodule\n";
}

}  // namespace veil::io
