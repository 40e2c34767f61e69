#include "io/problem/variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <set>
#include <utility>

namespace veil::io {
namespace {

std::uint64_t max_code(const StatedVariable& variable) {
  if (!variable.values.empty()) return variable.values.size() - 1;
  return static_cast<std::uint64_t>(variable.high) - static_cast<std::uint64_t>(variable.low);
}

std::vector<std::string> bit_names(const StatedVariable& variable) {
  std::vector<std::string> names(std::max<std::size_t>(1, std::bit_width(max_code(variable))));
  for (std::size_t i = 0; i < names.size(); ++i)
    names[i] = fmt::format("{}_{}", variable.name.text, i);
  return names;
}

void validate(const StatedVariable& variable) {
  const std::string name = text::quote(variable.name.text);
  if (variable.name.text.empty()) variable.name.fail("a name cannot be empty");
  if (variable.values.empty() && variable.low > variable.high) {
    variable.name.fail(
        fmt::format("the range of {} is empty: {} is above {}", name, variable.low, variable.high));
  }
  if (max_code(variable) > std::numeric_limits<std::int64_t>::max()) {
    variable.name.fail(fmt::format("the range of {} is too wide: the limit is 63 bits", name));
  }
  std::set<std::string_view> seen;
  for (const Word& value : variable.values) {
    if (value.text.empty()) value.fail("a value's name cannot be empty");
    if (!seen.insert(value.text).second) {
      value.fail(fmt::format("{} has the value {} twice", name, text::quote(value.text)));
    }
  }
}

ltl::DeclaredVariable declared(const StatedVariable& variable, std::vector<ltl::Signal> bits) {
  ltl::DeclaredVariable result{variable.name.text, std::move(bits),
                               static_cast<std::int64_t>(max_code(variable)),
                               variable.values.empty() ? variable.low : 0};
  for (const Word& value : variable.values) {
    result.values.push_back(value.text);
    if (const auto number = integer_of(value.text)) result.numbers.push_back(*number);
  }
  if (result.numbers.size() < result.values.size() || variable.graph) result.numbers.clear();
  if (variable.graph) {
    result.successors.resize(result.values.size());
    for (const Graph::Edge& edge : variable.graph->edges)
      result.successors[edge.from].push_back(edge.to);
  }
  return result;
}

[[noreturn]] void refuse_split(const StatedVariable& variable) {
  variable.name.fail(fmt::format("the bits of {} must all be inputs, or all be outputs",
                                 text::quote(variable.name.text)));
}

}  // namespace

Variables::Variables(std::vector<StatedVariable> stated) : stated_(std::move(stated)) {
  for (const StatedVariable& variable : stated_) validate(variable);
}

SignalLists Variables::spell_out(const SignalLists& lists) const {
  std::map<std::string_view, const StatedVariable*> by_name;
  for (const StatedVariable& variable : stated_) by_name[variable.name.text] = &variable;
  std::set<std::string_view> seen;
  const auto spell = [&](const Words& names) {
    Words result;
    for (const Word& name : names) {
      const auto found = by_name.find(name.text);
      if (found == by_name.end()) {
        result.push_back(name);
        continue;
      }
      if (!seen.insert(name.text).second) name.fail(text::quote(name.text) + " is declared twice");
      for (std::string& bit : bit_names(*found->second)) {
        result.push_back({std::move(bit), name.source, name.offset});
      }
    }
    return result;
  };
  SignalLists result{.is_partition = lists.is_partition};
  if (lists.inputs) result.inputs = spell(*lists.inputs);
  if (lists.outputs) result.outputs = spell(*lists.outputs);
  return result;
}

std::map<std::string, std::string> Variables::names_by_bit() const {
  std::map<std::string, std::string> names;
  for (const StatedVariable& variable : stated_) {
    for (const std::string& bit : bit_names(variable)) names[bit] = variable.name.text;
  }
  return names;
}

void Variables::declare(ltl::Vocabulary& vocabulary) const {
  for (const StatedVariable& variable : stated_) {
    const std::vector<std::string> names = bit_names(variable);
    std::vector<ltl::Signal> bits;
    for (const std::string& name : names) {
      if (const auto bit = vocabulary.find(name)) bits.push_back(*bit);
    }
    if (bits.empty()) continue;
    if (bits.size() < names.size()) refuse_split(variable);
    vocabulary.declare_variable(declared(variable, std::move(bits)), variable.name.source,
                                variable.name.offset);
  }
}

void Variables::declare(problem::SignalTable& signals, const ltl::Vocabulary& vocabulary) const {
  for (const StatedVariable& stated : stated_) {
    const ltl::DeclaredVariable* variable = vocabulary.variable(stated.name.text);
    if (variable == nullptr) continue;
    for (const ltl::Signal bit : variable->bits) {
      if (signals[bit].role != signals[variable->bits[0]].role) refuse_split(stated);
    }
    signals.add_variable({variable->name, variable->bits, variable->low,
                          variable->low + variable->max_code, variable->values});
  }
}

}  // namespace veil::io
