#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "io/write/circuit/c_names.hpp"
#include "io/write/circuit/netlist.hpp"
#include "io/write/fields.hpp"

namespace veil::io {
namespace {

using machine::Circuit;

constexpr std::string_view opening =
    R"(/* A controller in C99, without a heap or a library. Call controller_reset once, and then
   controller_step for each step. Define CONTROLLER_DECLARATIONS_ONLY to use this file as its own
   header. */

#ifdef __cplusplus
typedef bool controller_bool;
#else
typedef _Bool controller_bool;
#endif

)";

constexpr std::string_view reset_signature =
    "void controller_reset(struct controller_state *state)";
constexpr std::string_view step_signature =
    "void controller_step(struct controller_state *state, const struct controller_inputs *inputs,\n"
    "                     struct controller_outputs *outputs)";

/// The shortest type that C guarantees to hold a variable's values.
struct Integer {
  std::string_view type;
  std::string_view suffix;  ///< of an unsigned literal

  explicit Integer(const problem::Variable& variable) {
    const auto fits = [&](std::int64_t max) {
      return variable.low >= -max && variable.high <= max;
    };
    type = fits(INT16_MAX) ? "int" : fits(INT32_MAX) ? "long" : "long long";
    suffix = fits(INT16_MAX) ? "U" : fits(INT32_MAX) ? "UL" : "ULL";
  }

  /// Adds or subtracts a number without signs, so that no value can overflow.
  [[nodiscard]] std::string shift(std::int64_t number, bool adds) const {
    if (number == 0) return "";
    const auto bits = static_cast<std::uint64_t>(number);
    return fmt::format(" {} {}{}", (number > 0) == adds ? '+' : '-', number > 0 ? bits : 0 - bits,
                       suffix);
  }
};

/// One of the two structs of signals.
struct SignalStruct {
  SignalStruct(const problem::Problem& problem, const ltl::SignalSet& signals)
      : signals(signals), fields(fields_of(problem, signals)) {
    for (const Field& field : fields) members.push_back(field.name);
    members = c_identifiers(members);
  }

  [[nodiscard]] std::size_t position_of(ltl::Signal signal) const {
    return std::ranges::lower_bound(signals, signal) - signals.begin();
  }

  const ltl::SignalSet& signals;
  std::vector<Field> fields;
  std::vector<std::string> members;  ///< by field
};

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
    const std::string& name = netlist_.problem.name;
    std::string text = name.empty() ? "" : fmt::format("/* {} */\n", c_comment_text(name));
    text += std::string(opening) + enumerations();
    text += declaration("state", fmt::format("  controller_bool latches[{}];\n", latch_count()));
    text += declaration("inputs", members(inputs_)) + declaration("outputs", members(outputs_));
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

  static std::string declaration(std::string_view name, const std::string& members) {
    return fmt::format("typedef struct controller_{0} {{\n{1}}} controller_{0};\n\n", name,
                       members.empty() ? "  char unused; /* C has no empty structs */\n" : members);
  }

  [[nodiscard]] std::string enumerations() const {
    // The constants share their scope with the types and functions.
    std::vector<std::string> names{"controller_state", "controller_inputs", "controller_outputs",
                                   "controller_reset", "controller_step"};
    std::size_t next = names.size();
    const std::vector<problem::Variable>& variables = netlist_.problem.signals.variables();
    for (const problem::Variable& variable : variables) {
      for (const std::string& value : variable.values) {
        names.push_back(fmt::format("controller_{}_{}", variable.name, value));
      }
    }
    names = c_identifiers(names);
    std::string text;
    for (const problem::Variable& variable : variables) {
      if (variable.values.empty()) continue;
      text += "enum {\n";
      for (std::size_t i = 0; i < variable.values.size(); ++i) {
        text += fmt::format("  {} = {}{}\n", names[next++], i,
                            i + 1 < variable.values.size() ? "," : "");
      }
      text += "};\n\n";
    }
    return text;
  }

  [[nodiscard]] std::string members(const SignalStruct& side) const {
    std::string text;
    for (std::size_t i = 0; i < side.fields.size(); ++i) {
      const auto& [name, bits, variable] = side.fields[i];
      std::vector<std::string> remarks;
      if (name != side.members[i]) remarks.push_back('"' + c_comment_text(name) + '"');
      if (variable != nullptr) {
        remarks.push_back(fmt::format("{} to {}", variable->low, variable->high));
      }
      if (const auto role = netlist_.remark_on(bits.front()); !role.empty()) {
        remarks.emplace_back(role);
      }
      text += fmt::format(
          "  {} {};{}\n", variable != nullptr ? Integer(*variable).type : "controller_bool",
          side.members[i],
          remarks.empty() ? "" : fmt::format(" /* {} */", fmt::join(remarks, "; ")));
    }
    return text;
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
        const Integer integer(*field.variable);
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
    const Integer integer(*field.variable);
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
