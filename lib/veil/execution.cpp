// Steps a machine as its circuit, which needs no diagram and so no lock.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <random>

#include "guard/guard.hpp"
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

/// A guard without its diagrams.
struct GuardCircuit {
  machine::Circuit circuit;
  ltl::SignalSet read;
  ltl::SignalSet corrected;
};

std::optional<GuardCircuit> guard_circuit(const problem::Problem& problem,
                                          const machine::Controller& controller) {
  const auto guard = guard::guard_for(problem, controller, guard::Inputs::in_range);
  if (!guard) return std::nullopt;
  return GuardCircuit{transcribed(guard->machine), guard->read, guard->corrected};
}

std::vector<bool> bits_in(const ltl::SignalSet& letter, const ltl::SignalSet& signals) {
  std::vector<bool> bits;
  for (const ltl::Signal signal : signals) bits.push_back(base::contains(letter, signal));
  return bits;
}

ltl::SignalSet letter_of(const std::vector<bool>& bits, const ltl::SignalSet& signals) {
  ltl::SignalSet letter;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    if (bits[i]) letter.push_back(signals[i]);
  }
  return letter;
}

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
  std::optional<GuardCircuit> guard;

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
        bits[base::position_of(inputs, field.bits[i])] = code >> i & 1U;
      }
    }
    return bits;
  }
};

Execution::Execution(std::shared_ptr<const Data> data)
    : data_(std::move(data)),
      latches_(data_->circuit.next.size()),
      guard_latches_(data_->guard ? data_->guard->circuit.next.size() : 0) {}

Values Execution::step(const Values& inputs) { return step(inputs, system_coin); }

Values Execution::step(const Values& inputs, const std::function<bool()>& toss) {
  const std::vector<bool> bits = data_->bits_of(inputs, toss);
  const ltl::SignalSet read = letter_of(bits, data_->inputs);
  ltl::SignalSet outputs;
  if (const auto& table = data_->table) {
    const machine::ChanceMachine::Row& row = draw(table->states[state_].rows_for(read), toss);
    state_ = row.target;
    outputs = row.outputs;
  } else {
    auto [values, next] = react(data_->circuit, bits, latches_);
    latches_ = std::move(next);
    outputs = letter_of(values, data_->outputs);
  }
  if (const auto& guard = data_->guard) {
    std::vector<bool> proposed = bits_in(base::set_union(read, outputs), guard->read);
    proposed.push_back(is_broken_);
    auto [finals, next] = react(guard->circuit, proposed, guard_latches_);
    guard_latches_ = std::move(next);
    is_broken_ = finals.back();
    outputs = base::set_union(base::set_difference(outputs, guard->corrected),
                              letter_of(finals, guard->corrected));
  }
  return values_of(data_->output_fields, outputs);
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
        has_chances() ? std::optional(*controller.chances()) : std::nullopt,
        within(limits, [&] { return guard_circuit(posed, controller); })}));
  }
  return *data_->at_start;
}

}  // namespace veil
