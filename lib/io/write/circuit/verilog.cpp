#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string_view>
#include <utility>
#include <vector>

#include "guard/guard.hpp"
#include "io/write/circuit/code.hpp"
#include "io/write/circuit/identifiers.hpp"
#include "io/write/circuit/netlist.hpp"
#include "machine/circuit_builder.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using machine::Circuit;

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

/// The machine with its guard behind it. A last latch remembers that the assumptions are broken,
/// and a last output tells it.
Circuit guarded(const Netlist& netlist, const guard::Guard& guard) {
  const Circuit& plain = netlist.circuit;
  const Circuit shield = shrink_with_abc(to_circuit(guard.machine));
  machine::CircuitBuilder builder(plain.input_count, plain.next.size() + shield.next.size() + 1);
  auto roots = builder.add(plain, builder.inputs(), builder.latches(0, plain.next.size()));
  std::vector<Circuit::Wire> read;
  for (const ltl::Signal signal : guard.read) {
    read.push_back(base::contains(netlist.inputs, signal)
                       ? machine::CircuitBuilder::input(base::position_of(netlist.inputs, signal))
                       : roots.outputs[base::position_of(netlist.outputs, signal)]);
  }
  read.push_back(builder.latch(plain.next.size() + shield.next.size()));
  const auto [finals, next] =
      builder.add(shield, read, builder.latches(plain.next.size(), shield.next.size()));
  for (std::size_t i = 0; i < guard.corrected.size(); ++i) {
    roots.outputs[base::position_of(netlist.outputs, guard.corrected[i])] = finals[i];
  }
  roots.outputs.push_back(finals.back());
  roots.next.insert(roots.next.end(), next.begin(), next.end());
  roots.next.push_back(finals.back());
  return builder.finish(roots);
}

class VerilogWriter {
 public:
  explicit VerilogWriter(const Netlist& netlist) : ports_(2) {
    // The user's signals choose their names first.
    for (const ltl::SignalSet* side : {&netlist.inputs, &netlist.outputs}) {
      for (const ltl::Signal signal : *side) {
        ports_.push_back({side == &netlist.inputs ? "input" : "output",
                          escaped(netlist.problem.name_of(signal), identifiers_),
                          remark(netlist, signal)});
      }
    }
    ports_[clock] = {"input", identifiers_.fresh("clk")};
    ports_[reset] = {"input", identifiers_.fresh("rst")};
  }

  /// The module `controller` that only connects its ports to `guarded_controller`, which has one
  /// more. So a caller that connects ports by position need not know of that one.
  std::string wrap() {
    std::string text = header("controller");
    std::vector<std::string> connections;
    for (const Port& port : ports_) connections.push_back(port.name);
    ports_.push_back({"output", identifiers_.fresh("assumptions_broken"),
                      "  // in this step or since the reset; privacy is then not promised"});
    connections.push_back(ports_.back().name);
    return text + fmt::format("  wire {};\n  guarded_controller {} ({});\nendmodule\n\n",
                              ports_.back().name, identifiers_.fresh("guarded"),
                              fmt::join(connections, ", "));
  }

  std::string module(std::string_view name, const Circuit& circuit) {
    std::vector<std::string> nodes{"1'b0"};
    std::size_t port = reset + 1;
    while (nodes.size() < circuit.first_latch()) nodes.push_back(ports_[port++].name);
    const auto wire = [&](Circuit::Wire w) {
      return w == 1 ? "1'b1" : (w % 2 == 1 ? "~" : "") + nodes[w / 2];
    };
    std::string text = header(name);
    for (std::size_t i = 0; i < circuit.next.size(); ++i) {
      nodes.push_back(identifiers_.fresh(fmt::format("state{}", i)));
      text += fmt::format("  reg {} = 1'b0;\n", nodes.back());
    }
    for (const auto [left, right] : circuit.gates) {
      nodes.push_back(identifiers_.fresh(fmt::format("n{}", nodes.size())));
      text += fmt::format("  wire {} = {} & {};\n", nodes.back(), wire(left), wire(right));
    }
    for (const Circuit::Wire output : circuit.outputs) {
      text += fmt::format("  assign {}= {};\n", ports_[port++].name, wire(output));
    }
    for (std::size_t i = 0; i < circuit.next.size(); ++i) {
      text +=
          fmt::format("  always @(posedge {}) {} <= {} ? 1'b0 : {};\n", ports_[clock].name,
                      nodes[circuit.first_latch() + i], ports_[reset].name, wire(circuit.next[i]));
    }
    return text + "endmodule\n";
  }

 private:
  struct Port {
    std::string_view direction;
    std::string name;
    std::string remark;
  };
  static constexpr std::size_t clock = 0;
  static constexpr std::size_t reset = 1;

  [[nodiscard]] std::string header(std::string_view name) const {
    std::string text = fmt::format("module {} (\n", name);
    for (const Port& port : ports_) {
      text += fmt::format("    {} wire {}{}{}\n", port.direction, port.name,
                          &port == &ports_.back() ? "" : ",", port.remark);
    }
    return text + ");\n";
  }

  Identifiers identifiers_;
  std::vector<Port> ports_;
};

}  // namespace

Code write_verilog(const problem::Problem& problem, const machine::Controller& controller,
                   const ltl::SignalSet& hidden) {
  const Netlist netlist(problem, controller, hidden);
  VerilogWriter writer(netlist);
  const auto guard = guard::guard_for(problem, controller, guard::Inputs::any_bits);
  if (!guard) return {writer.module("controller", netlist.circuit)};
  const std::string wrapper = writer.wrap();
  return {wrapper + writer.module("guarded_controller", guarded(netlist, *guard)),
          guard->vigilance};
}

}  // namespace veil::io
