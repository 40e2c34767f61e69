#include "io/write/circuit/c_logic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

#include "io/write/circuit/abc.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

using machine::Circuit;
using Numbers = std::vector<std::size_t>;

// The sizes of the compiled code, measured with GCC 12 and -Os on x86-64.
constexpr std::size_t bytes_of_a_gate = 9;
constexpr std::size_t bytes_of_a_port = 8;
constexpr std::size_t bytes_of_the_walk = 250;
/// Gates run faster than tables, so up to this many bytes they are kept even if tables are smaller.
constexpr std::size_t small_code = 4'000;
/// The search for few gates is not tried on diagrams with more nodes.
constexpr std::size_t max_nodes_for_gates = 4'000;

std::string signature(std::string_view name) {
  return fmt::format(
      "static void {}(controller_bool *latches, const controller_bool *in, controller_bool *out)",
      name);
}

CLogic in_gates(std::string_view name, const Circuit& circuit) {
  std::vector<bool> is_read(circuit.first_gate() + circuit.gates.size());
  for (const auto [left, right] : circuit.gates) is_read[left / 2] = is_read[right / 2] = true;
  for (const auto* roots : {&circuit.next, &circuit.outputs}) {
    for (const Circuit::Wire root : *roots) is_read[root / 2] = true;
  }
  const auto wire = [](Circuit::Wire w) {
    return w < 2 ? fmt::to_string(w) : fmt::format("{}n{}", w % 2 == 1 ? "!" : "", w / 2);
  };
  std::string text = signature(name) + " {\n  (void)latches, (void)in, (void)out;\n";
  std::size_t node = 0;
  // Compilers warn of a variable that nothing reads.
  const auto define = [&](const std::string& value) {
    if (is_read[++node]) text += fmt::format("  const controller_bool n{} = {};\n", node, value);
  };
  for (std::size_t i = 0; i < circuit.input_count; ++i) define(fmt::format("in[{}]", i));
  for (std::size_t i = 0; i < circuit.next.size(); ++i) define(fmt::format("latches[{}]", i));
  for (const auto [left, right] : circuit.gates) define(wire(left) + " && " + wire(right));
  for (std::size_t i = 0; i < circuit.outputs.size(); ++i) {
    text += fmt::format("  out[{}] = {};\n", i, wire(circuit.outputs[i]));
  }
  for (std::size_t i = 0; i < circuit.next.size(); ++i) {
    text += fmt::format("  latches[{}] = {};\n", i, wire(circuit.next[i]));
  }
  return {text + "}\n\n", circuit.next.size(),
          bytes_of_a_gate * circuit.gates.size() +
              bytes_of_a_port * (circuit.first_gate() + circuit.outputs.size())};
}

/// The diagrams of a machine as arrays. A link is twice the number of a node, plus one if it stands
/// for the negation, so a function and its negation share their nodes. Node 0 is false, and the
/// others are sorted by level, so that a node need not name its variable.
class DiagramTables {
 public:
  explicit DiagramTables(const machine::SymbolicMachine& machine)
      : inputs_(machine.inputs.size()),
        latches_(machine.latches.size()),
        wires_(machine.wires.size()) {
    std::map<dd::Variable, std::size_t> slots;
    for (const ltl::Signal input : machine.inputs) slots.emplace(input, slots.size());
    for (const auto& latch : machine.latches) slots.emplace(latch.first, slots.size());
    for (const auto& wire : machine.wires) slots.emplace(wire.first, slots.size());
    for (const ltl::Signal output : machine.outputs) shown_.push_back(slots.at(output));
    for (const dd::Substitution* definitions : {&machine.wires, &machine.latches}) {
      for (const auto& definition : *definitions) roots_.push_back(link_to(definition.second));
    }

    std::map<std::size_t, Numbers> by_level;
    for (std::uint32_t node = 0; node < nodes_.size(); ++node)
      by_level[nodes_[node][0]].push_back(node);
    Numbers sorted(1 + nodes_.size());
    for (const auto& [level, nodes] : by_level) {
      tested_.push_back(slots.at(machine.manager.order()[level]));
      lasts_.push_back(lasts_.back());
      for (const std::size_t node : nodes) sorted[1 + node] = ++lasts_.back();
    }
    const auto relink = [&](std::size_t link) { return 2 * sorted[link / 2] + link % 2; };
    std::ranges::transform(roots_, roots_.begin(), relink);
    lows_ = highs_ = Numbers(sorted.size());
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
      lows_[sorted[1 + node]] = relink(nodes_[node][1]);
      highs_[sorted[1 + node]] = relink(nodes_[node][2]);
    }
  }

  [[nodiscard]] std::size_t nodes() const { return nodes_.size(); }

  /// The machine must have an output.
  [[nodiscard]] CLogic write(std::string_view name) const {
    CLogic logic{
        R"(/* Decision diagrams. The nodes of a level test one value, and go on by their low or high links.
   A link is twice a node's number, plus one if it negates the result. Node 0 is false. */
)",
        latches_, bytes_of_the_walk};
    for (const auto& [part, numbers] : {std::pair{"tested", &tested_},
                                        {"last", &lasts_},
                                        {"low", &lows_},
                                        {"high", &highs_},
                                        {"roots", &roots_},
                                        {"shown", &shown_}}) {
      add_array(logic, fmt::format("{}_{}", name, part), *numbers);
    }
    logic.text += fmt::format(walk, fmt::arg("signature", signature(name)), fmt::arg("name", name),
                              fmt::arg("inputs", inputs_), fmt::arg("latches", latches_),
                              fmt::arg("wires", wires_), fmt::arg("outputs", shown_.size()));
    return logic;
  }

 private:
  static constexpr std::string_view walk = R"(
{signature} {{
  controller_bool values[{inputs} + {latches} + {wires}]; /* the inputs, the latches and the wires */
  unsigned long i;
  for (i = 0; i != {inputs}; ++i) values[i] = in[i];
  for (i = 0; i != {latches}; ++i) values[{inputs} + i] = latches[i];
  for (i = 0; i != {wires} + {latches}; ++i) {{
    unsigned long link = {name}_roots[i], level = 0;
    while (link > 1) {{
      const unsigned long node = link / 2;
      while (node > {name}_last[level]) ++level;
      link = (link & 1) ^ (values[{name}_tested[level]] ? {name}_high[node] : {name}_low[node]);
    }}
    if (i < {wires}) values[{inputs} + {latches} + i] = link != 0;
    else latches[i - {wires}] = link != 0;
  }}
  for (i = 0; i != {outputs}; ++i) out[i] = values[{name}_shown[i]];
}}

)";

  /// The link to a diagram: twice the number of its node, plus one if the link negates. Nodes are
  /// numbered as they are discovered.
  std::size_t link_to(const dd::Diagram& f) {
    if (f.is_terminal()) return f.is_true() ? 1 : 0;
    if (const auto known = links_.find(f); known != links_.end()) return known->second;
    runtime::checkpoint();
    const std::size_t low = link_to(f.low());
    const std::size_t high = link_to(f.high());
    // A function and its negation share a node, which is the one whose low link does not negate.
    const std::size_t negates = low % 2;
    const std::size_t node = 1 + nodes_({f.level(), low ^ negates, high ^ negates});
    return links_[f] = 2 * node + negates;
  }

  static void add_array(CLogic& logic, const std::string& name, const Numbers& numbers) {
    const std::size_t most = std::ranges::max(numbers);
    const auto [type, width] = most <= UINT8_MAX    ? std::pair("char", sizeof(char))
                               : most <= UINT16_MAX ? std::pair("short", sizeof(short))
                                                    : std::pair("long", sizeof(long));
    logic.bytes += width * numbers.size();
    logic.text += fmt::format("static const unsigned {} {}[] = {{", type, name);
    constexpr std::size_t per_line = 16;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      logic.text += fmt::format("{}{},", i % per_line == 0 ? "\n  " : "", numbers[i]);
    }
    logic.text += "\n};\n";
  }

  std::size_t inputs_, latches_, wires_;
  std::unordered_map<dd::Diagram, std::size_t, base::Hash> links_;
  base::Numbering<std::array<std::size_t, 3>> nodes_;  ///< the level and the two links of each
  Numbers tested_{0}, lasts_{0};  ///< by level, its value and its last node; node 0 has a level too
  Numbers lows_, highs_;          ///< by node
  Numbers roots_;                 ///< by wire, and then by latch
  Numbers shown_;                 ///< by output, its value
};

}  // namespace

CLogic c_logic(std::string_view name, const machine::Controller& controller) {
  if (controller.gates() != nullptr || controller.outputs().empty())
    return in_gates(name, controller.circuit());
  const DiagramTables tables(controller.in_latches());
  CLogic walk = tables.write(name);
  if (tables.nodes() > max_nodes_for_gates) return walk;
  CLogic gates = in_gates(name, shrink_with_abc(controller.circuit()));
  return gates.bytes <= std::max(small_code, walk.bytes) ? gates : walk;
}

}  // namespace veil::io
