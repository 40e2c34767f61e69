#include "io/write/circuit/c_types.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/write/circuit/netlist.hpp"

namespace veil::io {
namespace {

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

std::string declaration(std::string_view name, const std::string& members) {
  return fmt::format("typedef struct controller_{0} {{\n{1}}} controller_{0};\n\n", name,
                     members.empty() ? "  char unused; /* C has no empty structs */\n" : members);
}

std::string enumerations(const problem::Problem& problem) {
  // The constants share their scope with the types and functions.
  std::vector<std::string> names{"controller_state",   "controller_inputs",
                                 "controller_outputs", "controller_reset",
                                 "controller_step",    "controller_assumptions_broken"};
  std::size_t next = names.size();
  const std::vector<problem::Variable>& variables = problem.signals.variables();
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
      text +=
          fmt::format("  {} = {}{}\n", names[next++], i, i + 1 < variable.values.size() ? "," : "");
    }
    text += "};\n\n";
  }
  return text;
}

std::string members(const problem::Problem& problem, const ltl::SignalSet& hidden,
                    const SignalStruct& side) {
  std::string text;
  for (std::size_t i = 0; i < side.fields.size(); ++i) {
    const auto& [name, bits, variable] = side.fields[i];
    std::vector<std::string> remarks;
    if (name != side.members[i]) remarks.push_back('"' + c_comment_text(name) + '"');
    if (variable != nullptr) {
      remarks.push_back(fmt::format("{} to {}", variable->low, variable->high));
    }
    if (const auto role = remark_on(problem, hidden, bits.front()); !role.empty()) {
      remarks.emplace_back(role);
    }
    text += fmt::format(
        "  {} {};{}\n", variable != nullptr ? CInteger(*variable).type : "controller_bool",
        side.members[i], remarks.empty() ? "" : fmt::format(" /* {} */", fmt::join(remarks, "; ")));
  }
  return text;
}

}  // namespace

std::string c_declarations(const problem::Problem& problem, const ltl::SignalSet& hidden,
                           const SignalStruct& inputs, const SignalStruct& outputs,
                           const std::string& state) {
  return (problem.name.empty() ? "" : fmt::format("/* {} */\n", c_comment_text(problem.name))) +
         std::string(opening) + enumerations(problem) + declaration("state", state) +
         declaration("inputs", members(problem, hidden, inputs)) +
         declaration("outputs", members(problem, hidden, outputs));
}

}  // namespace veil::io
