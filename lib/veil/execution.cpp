// Steps a machine as its circuit, which needs no diagram and so no lock.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <random>

#include "io/write/fields.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "support/base/sorted.hpp"
#include "support/text/escape.hpp"
#include "veil/internals.hpp"

namespace veil {
namespace {

Value value_of(const io::Field& field, const ltl::SignalSet& letter) {
  std::uint64_t code = 0;
  for (std::size_t i = 0; i < field.bits.size(); ++i) {
    if (base::contains(letter, field.bits[i])) code |= std::uint64_t{1} << i;
  }
  if (field.variable == nullptr) return code != 0;
  if (code < field.variable->values.size()) return field.variable->values[code];
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(field.variable->low) + code);
}

Values values_of(const std::vector<io::Field>& fields, const ltl::SignalSet& letter) {
  Values values;
  for (const io::Field& field : fields) values.emplace(field.name, value_of(field, letter));
  return values;
}

[[noreturn]] void refuse(const io::Field& field, const std::string& expected, const Value& value) {
  const std::string found =
      std::holds_alternative<std::string>(value)
          ? text::in_quotes(std::get<std::string>(value))
          : std::visit([](const auto& v) { return fmt::to_string(v); }, value);
  throw Error(fmt::format("expected {} for {}, but found {}", expected, text::in_quotes(field.name),
                          found));
}

/// The number that the field's bits spell for a value.
std::uint64_t code_of(const io::Field& field, const Value& value) {
  const auto* number = std::get_if<std::int64_t>(&value);
  if (field.variable == nullptr) {
    if (const auto* truth = std::get_if<bool>(&value)) return *truth ? 1 : 0;
    if (number == nullptr || *number < 0 || *number > 1) refuse(field, "true or false", value);
    return *number;
  }
  const problem::Variable& variable = *field.variable;
  if (!variable.values.empty()) {
    const auto* name = std::get_if<std::string>(&value);
    const auto found = std::ranges::find(variable.values, name != nullptr ? *name : "");
    if (name != nullptr && found != variable.values.end()) return found - variable.values.begin();
    refuse(field, fmt::format("one of {}", fmt::join(variable.values, ", ")), value);
  }
  if (number == nullptr || *number < variable.low || *number > variable.high) {
    refuse(field, fmt::format("a number from {} to {}", variable.low, variable.high), value);
  }
  return static_cast<std::uint64_t>(*number) - static_cast<std::uint64_t>(variable.low);
}

bool system_coin() {
  thread_local std::random_device source;
  return (source() & 1U) != 0;
}

/// The values of all nodes of a circuit, given those of its inputs and latches.
class Evaluation {
 public:
  Evaluation(const machine::Circuit& circuit, const std::vector<bool>& inputs,
             const std::vector<bool>& latches) {
    nodes_.insert(nodes_.end(), inputs.begin(), inputs.end());
    nodes_.insert(nodes_.end(), latches.begin(), latches.end());
    for (const auto [left, right] : circuit.gates)
      nodes_.push_back((*this)[left] && (*this)[right]);
  }

  bool operator[](machine::Circuit::Wire wire) const { return nodes_[wire / 2] != (wire % 2 == 1); }

 private:
  std::vector<bool> nodes_{false};
};

}  // namespace

Values values_of(const problem::Problem& problem, const ltl::SignalSet& signals,
                 const ltl::SignalSet& letter) {
  return values_of(io::fields_of(problem, signals), letter);
}

struct Execution::Data {
  Problem problem;  ///< the fields point into it
  machine::Circuit circuit;
  ltl::SignalSet inputs;
  ltl::SignalSet outputs;
  std::vector<io::Field> input_fields;
  std::vector<io::Field> output_fields;
  std::optional<machine::ChanceMachine> table;  ///< in place of the circuit

  void require_known_names(const Values& values) const {
    Signals names;
    for (const io::Field& field : input_fields) names.push_back(field.name);
    for (const auto& given : values) {
      if (std::ranges::count(names, given.first) > 0) continue;
      throw Error(text::in_quotes(given.first) + " is no input" +
                  (names.empty() ? ""
                                 : "; the nearest one is " +
                                       text::in_quotes(ltl::nearest(given.first, names))));
    }
  }

  /// By the circuit's inputs.
  [[nodiscard]] std::vector<bool> bits_of(const Values& values,
                                          const std::function<bool()>& toss) const {
    require_known_names(values);
    std::vector<bool> bits(inputs.size());
    for (const io::Field& field : input_fields) {
      const auto given = values.find(field.name);
      if (given == values.end() &&
          Internals::of(problem).signals.role_of(field.bits[0]) != problem::Role::coin) {
        throw Error("there is no value for " + text::in_quotes(field.name));
      }
      const std::uint64_t code = code_of(field, given != values.end() ? given->second : toss());
      for (std::size_t i = 0; i < field.bits.size(); ++i) {
        bits[std::ranges::lower_bound(inputs, field.bits[i]) - inputs.begin()] = code >> i & 1U;
      }
    }
    return bits;
  }
};

Execution::Execution(std::shared_ptr<const Data> data)
    : data_(std::move(data)), latches_(data_->circuit.next.size()) {}

Values Execution::step(const Values& inputs) { return step(inputs, system_coin); }

Values Execution::step(const Values& inputs, const std::function<bool()>& toss) {
  const std::vector<bool> bits = data_->bits_of(inputs, toss);
  if (const auto& table = data_->table) {
    ltl::SignalSet read;
    for (std::size_t i = 0; i < bits.size(); ++i) {
      if (bits[i]) read.push_back(data_->inputs[i]);
    }
    const machine::ChanceMachine::Row& row = draw(table->states[state_].rows_for(read), toss);
    state_ = row.target;
    return values_of(data_->output_fields, row.outputs);
  }
  const machine::Circuit& circuit = data_->circuit;
  const Evaluation wires(circuit, bits, latches_);
  for (std::size_t i = 0; i < latches_.size(); ++i) latches_[i] = wires[circuit.next[i]];
  ltl::SignalSet letter;
  for (std::size_t i = 0; i < circuit.outputs.size(); ++i) {
    if (wires[circuit.outputs[i]]) letter.push_back(data_->outputs[i]);
  }
  return values_of(data_->output_fields, letter);
}

Execution Machine::start(const Limits& limits) const {
  const problem::Problem& posed = Internals::of(data_->problem);
  const machine::Controller& controller = data_->controller;
  const std::scoped_lock lock(data_->diagrams);
  if (!data_->at_start) {
    data_->at_start = Execution(std::make_shared<Execution::Data>(Execution::Data{
        data_->problem,
        within(limits, [&] { return has_chances() ? machine::Circuit() : controller.circuit(); }),
        controller.inputs(), controller.outputs(), io::fields_of(posed, controller.inputs()),
        io::fields_of(posed, controller.outputs()),
        has_chances() ? std::optional(*controller.chances()) : std::nullopt}));
  }
  return *data_->at_start;
}

}  // namespace veil
