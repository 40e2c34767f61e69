// The operators of Values that make formulas and take them apart. A formula stays as it was
// written.

#include <fmt/format.h>

#include <array>

#include "io/formats/tlsf/values.hpp"
#include "support/limits/run.hpp"

namespace veil::io::tlsf {
namespace {

using Kind = ltl::Syntax::Kind;

std::optional<Kind> kind_of(Operation op) {
  constexpr auto kinds =
      std::to_array<std::pair<Operation, Kind>>({{Operation::negation, Kind::negation},
                                                 {Operation::conjunction, Kind::conjunction},
                                                 {Operation::disjunction, Kind::disjunction},
                                                 {Operation::implication, Kind::implication},
                                                 {Operation::equivalence, Kind::equivalence},
                                                 {Operation::eventually, Kind::eventually},
                                                 {Operation::always, Kind::always},
                                                 {Operation::weak_until, Kind::weak_until},
                                                 {Operation::until, Kind::until},
                                                 {Operation::release, Kind::release}});
  for (const auto& [own, kind] : kinds) {
    if (own == op) return kind;
  }
  return std::nullopt;
}

Kind kind_of_step(const Expression& expression) {
  return expression.is_strong ? Kind::strong_next : Kind::next;
}

std::optional<bool> connect_truths(Operation op, std::optional<bool> a, std::optional<bool> b) {
  if (!a || !b) return std::nullopt;
  if (op == Operation::conjunction) return *a && *b;
  if (op == Operation::disjunction) return *a || *b;
  if (op == Operation::implication) return !*a || *b;
  if (op == Operation::equivalence) return *a == *b;
  return std::nullopt;
}

}  // namespace

ltl::Syntax::Ref Values::formula(Value value, std::size_t offset) {
  const auto content = static_cast<std::uint32_t>(value.content);
  if (value.type == Type::boolean) {
    return syntax_.add(offset, content != 0 ? Kind::truth : Kind::falsity);
  }
  if (value.type == Type::signal) return syntax_.add(offset, Kind::signal, content);
  require(value, Type::formula, offset);
  return content;
}

Value Values::value_at(ltl::Syntax::Ref ref) const {
  const ltl::Syntax::Node& node = syntax_[ref];
  if (node.kind == Kind::signal) return {Type::signal, node.left};
  return node.arity() == 0 ? truth_value(node.kind == Kind::truth) : Value{Type::formula, ref};
}

std::optional<bool> Values::truth_of(Value value) const {
  if (value.type == Type::boolean) return value.content != 0;
  if (value.type != Type::formula) return std::nullopt;
  const auto constant = constants_.find(static_cast<ltl::Syntax::Ref>(value.content));
  return constant == constants_.end() ? std::nullopt : std::optional(constant->second);
}

std::optional<std::vector<Value>> Values::operands_under(const Expression& pattern,
                                                         Value value) const {
  if (value.type != Type::formula) return std::nullopt;
  const ltl::Syntax::Node& node = syntax_[static_cast<std::uint32_t>(value.content)];
  if (node.kind != (pattern.op == Operation::next ? kind_of_step(pattern) : kind_of(pattern.op))) {
    return std::nullopt;
  }
  std::vector<Value> operands{value_at(node.left)};
  if (node.arity() == 2) operands.push_back(value_at(node.right));
  return operands;
}

Value Values::canonical(Value value) {
  if (value.type != Type::formula) return value;
  while (std::ssize(canonical_) <= value.content) {
    runtime::checkpoint();
    const auto ref = static_cast<ltl::Syntax::Ref>(canonical_.size());
    const ltl::Syntax::Node& node = syntax_[ref];
    const Shape shape{node.kind, node.arity() >= 1 ? canonical_[node.left] : node.left,
                      node.arity() == 2 ? canonical_[node.right] : 0};
    canonical_.push_back(shapes_.try_emplace(shape, ref).first->second);
  }
  return {Type::formula, canonical_[value.content]};
}

Value Values::add_formula(ltl::Syntax::Ref ref, std::optional<bool> truth) {
  if (truth) constants_.emplace(ref, *truth);
  return {Type::formula, ref};
}

Value Values::negate(Value value, std::size_t offset) {
  std::optional<bool> truth = truth_of(value);
  if (truth) truth = !*truth;
  if (truth && !keeps_constants_) return truth_value(*truth);
  return add_formula(syntax_.add(offset, Kind::negation, formula(value, offset)), truth);
}

Value Values::connect(Operation op, Value a, Value b, std::size_t offset) {
  const std::optional<bool> truth = connect_truths(op, truth_of(a), truth_of(b));
  if (truth && !keeps_constants_) return truth_value(*truth);
  const ltl::Syntax::Ref left = formula(a, offset);
  return add_formula(syntax_.add(offset, kind_of(op).value(), left, formula(b, offset)), truth);
}

Value Values::temporal(const Expression& expression, std::span<const Value> operands) {
  const std::size_t offset = expression.offset;
  const Kind step = kind_of_step(expression);
  const Kind kind = kind_of(expression.op).value_or(step);
  const ltl::Syntax::Ref body = formula(operands.back(), offset);
  if (operands.size() == 1) return value_at(syntax_.add(offset, kind, body));
  const std::int64_t first = number(operands[0], offset);
  const std::int64_t last = number(operands[operands.size() - 2], offset);
  if (last < first) return truth_value(expression.op == Operation::always);
  if (first < 0) source_.fail(offset, fmt::format("the number of steps is negative: {}", first));
  return value_at(expression.op == Operation::next
                      ? syntax_.delay(offset, first, body, step)
                      : syntax_.bounded(offset, kind, first, last, body, step));
}

}  // namespace veil::io::tlsf
