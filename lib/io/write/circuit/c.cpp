#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "io/write/circuit/c_types.hpp"
#include "io/write/circuit/netlist.hpp"
#include "io/write/fields.hpp"

namespace veil::io {
namespace {

using machine::Circuit;

constexpr std::string_view reset_signature =
    "void controller_reset(struct controller_state *state)";
constexpr std::string_view step_signature =
    "void controller_step(struct controller_state *state, const struct controller_inputs *inputs,\n"
    "                     struct controller_outputs *outputs)";

class CWriter {
 public:
  explicit CWriter(const Netlist& netlist)
      : netlist_(netlist),
        circuit_(netlist.circuit),
        inputs_(netlist.problem, netlist.inputs),
        outputs_(netlist.problem, netlist.outputs),
        is_read_(circuit_.first_gate() + circuit_.gates.size()) {
    for (const auto [left, right] : circuit_.gates) is_read_[left / 2] = is_read_[right / 2] = true;
    for (const auto* roots : {&circuit_.next, &circuit_.outputs}) {
      for (const Circuit::Wire root : *roots) is_read_[root / 2] = true;
    }
  }

  [[nodiscard]] std::string write() const {
    std::string text =
        c_declarations(netlist_.problem, netlist_.hidden, inputs_, outputs_,
                       fmt::format("  controller_bool latches[{}];\n", latch_count()));
    text += fmt::format("{};\n{};\n\n#ifndef CONTROLLER_DECLARATIONS_ONLY\n\n", reset_signature,
                        step_signature);
    text += fmt::format(
        "{} {{\n  for (unsigned long i = 0; i < {}; ++i) state->latches[i] = 0;\n}}\n\n",
        reset_signature, latch_count());
    return text + fmt::format("{} {{\n{}}}\n\n#endif\n", step_signature, step());
  }

 private:
  /// C has no empty arrays.
  [[nodiscard]] std::size_t latch_count() const {
    return std::max<std::size_t>(circuit_.next.size(), 1);
  }

  static std::string wire(Circuit::Wire wire) {
    return wire < 2 ? fmt::to_string(wire)
                    : fmt::format("{}n{}", wire % 2 == 1 ? "!" : "", wire / 2);
  }

  /// Compilers warn of a variable that nothing reads.
  [[nodiscard]] std::string define(std::size_t node, const std::string& value) const {
    return is_read_[node] ? fmt::format("  const controller_bool n{} = {};\n", node, value) : "";
  }

  [[nodiscard]] std::string read_input(const Field& field, const std::string& member) const {
    std::string text;
    for (std::size_t bit = 0; bit < field.bits.size(); ++bit) {
      std::string value = "inputs->" + member;
      if (field.variable != nullptr) {
        const CInteger integer(*field.variable);
        value = fmt::format("((((unsigned {}){}{}) >> {}) & 1U) != 0", integer.type, value,
                            integer.shift(field.variable->low, false), bit);
      }
      text += define(1 + inputs_.position_of(field.bits[bit]), value);
    }
    return text;
  }

  [[nodiscard]] std::string output_value(const Field& field) const {
    const auto value_of = [&](std::size_t bit) {
      return wire(circuit_.outputs[outputs_.position_of(field.bits[bit])]);
    };
    if (field.variable == nullptr) return value_of(0);
    const CInteger integer(*field.variable);
    std::vector<std::string> terms;
    for (std::size_t bit = 0; bit < field.bits.size(); ++bit) {
      terms.push_back(
          fmt::format("({} ? {}{} : 0U)", value_of(bit), std::uint64_t{1} << bit, integer.suffix));
    }
    return fmt::format("({})({}{})", integer.type, fmt::join(terms, " + "),
                       integer.shift(field.variable->low, true));
  }

  [[nodiscard]] std::string step() const {
    std::string text = "  (void)state, (void)inputs, (void)outputs;\n";
    for (std::size_t i = 0; i < inputs_.fields.size(); ++i) {
      text += read_input(inputs_.fields[i], inputs_.members[i]);
    }
    std::size_t node = circuit_.first_latch();
    for (std::size_t i = 0; i < circuit_.next.size(); ++i) {
      text += define(node++, fmt::format("state->latches[{}]", i));
    }
    for (const auto [left, right] : circuit_.gates) {
      text += define(node++, wire(left) + " && " + wire(right));
    }
    for (std::size_t i = 0; i < outputs_.fields.size(); ++i) {
      text += fmt::format("  outputs->{} = {};\n", outputs_.members[i],
                          output_value(outputs_.fields[i]));
    }
    for (std::size_t i = 0; i < circuit_.next.size(); ++i) {
      text += fmt::format("  state->latches[{}] = {};\n", i, wire(circuit_.next[i]));
    }
    return text;
  }

  const Netlist& netlist_;
  const Circuit& circuit_;
  SignalStruct inputs_;
  SignalStruct outputs_;
  std::vector<bool> is_read_;  ///< by node
};

}  // namespace

std::string write_c(const Netlist& netlist) { return CWriter(netlist).write(); }

}  // namespace veil::io
