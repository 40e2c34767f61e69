#include "io/formats/tlsf/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::io::tlsf {
namespace {

std::string_view name_of(Type type) {
  constexpr std::array<std::string_view, 7> names{"a number",
                                                  "a truth value",
                                                  "a signal",
                                                  "a formula",
                                                  "a bus",
                                                  "a set",
                                                  "a value of an enumeration"};
  return names[static_cast<std::size_t>(type)];
}

Value number_value(std::int64_t number) { return {Type::number, number}; }

bool compare(Operation op, std::int64_t a, std::int64_t b) {
  if (op == Operation::less) return a < b;
  if (op == Operation::at_most) return a <= b;
  return op == Operation::greater ? a > b : a >= b;
}

bool looks_at_formulas(const File& file) {
  const auto is_number = [&](Ref ref) { return file.expressions[ref].op == Operation::number; };
  return std::ranges::any_of(file.expressions, [&](const Expression& e) {
    return e.op == Operation::match ||
           (e.op == Operation::set && !std::ranges::all_of(e.operands, is_number));
  });
}

}  // namespace

Values::Values(const File& file)
    : source_(file.source), keeps_constants_(looks_at_formulas(file)), syntax_(file.source) {}

void Values::spend(std::uint64_t steps, std::size_t offset) {
  runtime::checkpoint();
  if (steps > max_steps - steps_) {
    source_.fail(
        offset,
        fmt::format("the definitions and ranges take too long to evaluate: the limit is {} steps",
                    max_steps));
  }
  steps_ += steps;
}

void Values::require(Value value, Type type, std::size_t offset) const {
  if (value.type == type) return;
  source_.fail(offset,
               fmt::format("expected {} here, but found {}", name_of(type), name_of(value.type)));
}

std::int64_t Values::number(Value value, std::size_t offset) const {
  require(value, Type::number, offset);
  return value.content;
}

bool Values::boolean(Value value, std::size_t offset) const {
  const std::optional<bool> truth = truth_of(value);
  if (!truth) require(value, Type::boolean, offset);
  return truth.value_or(false);
}

const Elements& Values::elements(Value value, std::size_t offset) const {
  require(value, Type::set, offset);
  return sets_[static_cast<std::uint32_t>(value.content)];
}

const Values::Bus& Values::bus(Value value, std::size_t offset) const {
  require(value, Type::bus, offset);
  return buses_[value.content];
}

Value Values::add_bus(std::uint32_t first_signal, std::uint32_t width) {
  buses_.push_back({first_signal, width});
  return {Type::bus, std::ssize(buses_) - 1};
}

Value Values::add_patterns(Patterns patterns) {
  return {Type::patterns, patterns_(base::sorted_set(std::move(patterns)))};
}

Value Values::add_set(Elements elements, std::size_t offset) {
  spend(elements.size(), offset);
  for (Value& element : elements) element = canonical(element);
  return {Type::set, sets_(base::sorted_set(std::move(elements)))};
}

Value Values::range(std::int64_t first, std::int64_t step, std::int64_t last, std::size_t offset) {
  constexpr std::int64_t max_elements = 1'000'000;
  if (step == 0) source_.fail(offset, "the step of this range is 0");
  const std::int64_t steps =
      calculate(Operation::divide, calculate(Operation::minus, last, first, offset), step, offset);
  if (steps >= max_elements) {
    source_.fail(offset,
                 fmt::format("this range is too large: the limit is {} numbers", max_elements));
  }
  Elements numbers;
  for (std::int64_t i = 0; i <= steps; ++i) numbers.push_back(number_value(first + i * step));
  return add_set(std::move(numbers), offset);
}

Value Values::written_range(std::span<const Value> operands, std::size_t offset) {
  const std::int64_t first = number(operands.front(), offset);
  const std::int64_t step =
      operands.size() == 2
          ? 1
          : calculate(Operation::minus, number(operands[1], offset), first, offset);
  return range(first, step, number(operands.back(), offset), offset);
}

Value Values::bit(Value of, Value index, std::size_t offset) const {
  const auto [first_signal, width] = bus(of, offset);
  const std::int64_t position = number(index, offset);
  if (position < 0 || position >= width) {
    source_.fail(offset,
                 fmt::format("the index {} is outside this bus of width {}", position, width));
  }
  return {Type::signal, first_signal + position};
}

Value Values::extreme(Operation op, Value set, std::size_t offset) const {
  const Elements& all = elements(set, offset);
  if (all.empty()) source_.fail(offset, "an empty set has no least or greatest element");
  require(all.back(), Type::number, offset);
  return op == Operation::minimum ? all.front() : all.back();
}

std::int64_t Values::calculate(Operation op, std::int64_t a, std::int64_t b,
                               std::size_t offset) const {
  std::int64_t result = 0;
  bool overflows = false;
  if (op == Operation::plus) {
    overflows = __builtin_add_overflow(a, b, &result);
  } else if (op == Operation::minus) {
    overflows = __builtin_sub_overflow(a, b, &result);
  } else if (op == Operation::times) {
    overflows = __builtin_mul_overflow(a, b, &result);
  } else if (b == 0) {
    source_.fail(offset, "division by zero");
  } else if (b == -1) {
    overflows = op == Operation::divide && __builtin_sub_overflow(0, a, &result);
  } else {
    // Rounding down makes (i - 1) % n the index before i.
    const bool rounded_up = a % b != 0 && (a < 0) != (b < 0);
    result = op == Operation::divide ? a / b - (rounded_up ? 1 : 0) : a % b + (rounded_up ? b : 0);
  }
  if (overflows) source_.fail(offset, "this number overflows 64 bits");
  return result;
}

Value Values::combine_sets(Operation op, Value a, Value b, std::size_t offset) {
  const Elements& left = elements(a, offset);
  const Elements& right = elements(b, offset);
  spend(left.size() + right.size(), offset);
  if (op == Operation::set_union) return add_set(base::set_union(left, right), offset);
  return add_set(op == Operation::set_intersection ? base::set_intersection(left, right)
                                                   : base::set_difference(left, right),
                 offset);
}

Value Values::matches(Value of, Value patterns, std::size_t offset) {
  const std::uint32_t width = bus(of, offset).width;
  std::vector<Value> cubes;
  for (const std::string_view pattern : patterns_[static_cast<std::uint32_t>(patterns.content)]) {
    if (pattern.size() != width) {
      source_.fail(offset,
                   fmt::format("the bus has {} bits, but the value has {}", width, pattern.size()));
    }
    spend(width, offset);
    std::vector<Value> literals;
    for (std::uint32_t i = 0; i < width; ++i) {
      const Value signal = bit(of, number_value(i), offset);
      if (pattern[i] != '*') {
        literals.push_back(pattern[i] == '1' ? signal : negate(signal, offset));
      }
    }
    cubes.push_back(fold(Operation::conjunction, literals, offset));
  }
  return fold(Operation::disjunction, cubes, offset);
}

Value Values::equal(Value a, Value b, std::size_t offset) {
  if (a.type == Type::patterns) std::swap(a, b);
  if (b.type == Type::patterns && a.type != b.type) return matches(a, b, offset);
  if (truth_of(a) && truth_of(b)) return truth_value(truth_of(a) == truth_of(b));
  require(b, a.type, offset);
  if (a.type == Type::signal || a.type == Type::formula || a.type == Type::bus) {
    source_.fail(offset,
                 "signals and formulas are compared with '<->', and a bus only with a value of an "
                 "enumeration");
  }
  return truth_value(a == b);
}

Value Values::apply(Operation op, std::span<const Value> operands, std::size_t offset) {
  if (op == Operation::set) return add_set({operands.begin(), operands.end()}, offset);
  const Value a = operands.front();
  const Value b = operands.back();
  switch (op) {
    case Operation::index:
      return bit(a, b, offset);
    case Operation::range:
      return written_range(operands, offset);
    case Operation::size:
      return number_value(std::ssize(elements(a, offset)));
    case Operation::minimum:
    case Operation::maximum:
      return extreme(op, a, offset);
    case Operation::width:
      return number_value(bus(a, offset).width);
    case Operation::times:
    case Operation::divide:
    case Operation::modulo:
    case Operation::plus:
    case Operation::minus:
      return number_value(calculate(op, number(a, offset), number(b, offset), offset));
    case Operation::set_difference:
    case Operation::set_intersection:
    case Operation::set_union:
      return combine_sets(op, a, b, offset);
    case Operation::equal:
      return equal(a, b, offset);
    case Operation::unequal:
      return negate(equal(a, b, offset), offset);
    case Operation::less:
    case Operation::at_most:
    case Operation::greater:
    case Operation::at_least:
      return truth_value(compare(op, number(a, offset), number(b, offset)));
    case Operation::element:
      return truth_value(base::contains(elements(b, offset), canonical(a)));
    case Operation::negation:
      return negate(a, offset);
    default:
      return connect(op, a, b, offset);
  }
}

Value Values::fold(Operation op, std::span<const Value> operands, std::size_t offset) {
  if (op == Operation::set_union) {
    Elements all;
    for (const Value set : operands) {
      const Elements& part = elements(set, offset);
      spend(part.size(), offset);
      all.insert(all.end(), part.begin(), part.end());
    }
    return add_set(std::move(all), offset);
  }
  if (operands.empty()) {
    if (op == Operation::set_intersection)
      source_.fail(offset, "this is an intersection of no sets");
    if (op == Operation::plus || op == Operation::times)
      return number_value(op == Operation::times ? 1 : 0);
    return truth_value(op == Operation::conjunction);
  }
  Value result = operands.front();
  for (const Value operand : operands.subspan(1)) {
    result = apply(op, std::array{result, operand}, offset);
  }
  return result;
}

}  // namespace veil::io::tlsf
