#include "io/formats/tlsf/evaluator.hpp"

#include <fmt/format.h>

#include <array>
#include <span>
#include <string>

#include "ltl/parse/vocabulary.hpp"

namespace veil::io::tlsf {
namespace {

/// Remembering calls makes definitions such as Fibonacci's linear; this bounds the memory it takes.
constexpr std::size_t max_known_calls = 200'000;

bool is_variable(const Expression& e) { return e.op == Operation::name && e.operands.empty(); }
bool ascends(Operation op) { return op == Operation::less || op == Operation::at_most; }
bool descends(Operation op) { return op == Operation::greater || op == Operation::at_least; }
bool is_connective(Operation op) {
  return op == Operation::conjunction || op == Operation::disjunction ||
         op == Operation::implication;
}

}  // namespace

void Evaluator::define(const Function& definition) { add_global(definition.name, &definition); }

void Evaluator::bind(const Name& name, Value value) { add_global(name, value); }

void Evaluator::add_global(const Name& name, Meaning meaning) {
  if (globals_.emplace(name.text, meaning).second) return;
  file_.source.fail(name.offset,
                    fmt::format("the name {} is declared twice", text::quote(name.text)));
}

void Evaluator::refuse_name(const Expression& use) const {
  std::vector<std::string> known;
  for (std::size_t i = scopes_.back(); i < locals_.size(); ++i) known.emplace_back(locals_[i].name);
  for (const auto& global : globals_) known.emplace_back(global.first);
  std::string cause = fmt::format("the name {} is not declared", text::quote(use.name));
  if (!known.empty()) {
    cause += "; the nearest declared one is " + text::quote(ltl::nearest(use.name, known));
  }
  file_.source.fail(use.offset, cause);
}

Value Evaluator::evaluate(Ref expression) {
  if (skips_operands_) return run(expression);
  try {
    return run(expression);
  } catch (const text::InputError&) {
    // The file may rely on conditions to guard operands that have no value.
    skips_operands_ = true;
    tasks_.clear();
    results_.clear();
    locals_.clear();
    scopes_ = {0};
    return run(expression);
  }
}

Value Evaluator::run(Ref expression) {
  schedule(expression);
  while (!tasks_.empty()) {
    const std::function<void()> task = std::move(tasks_.back());
    tasks_.pop_back();
    task();
  }
  return take_result();
}

void Evaluator::schedule(Ref expression) {
  values_.spend(1, file_.expressions[expression].offset);
  schedule([this, expression] { start(expression); });
}

Value Evaluator::take_result() {
  const Value result = results_.back();
  results_.pop_back();
  return result;
}

void Evaluator::start(Ref ref) {
  const Expression& e = file_.expressions[ref];
  if (e.op == Operation::number) return results_.push_back({Type::number, e.number});
  if (e.op == Operation::truth || e.op == Operation::falsity) {
    return results_.push_back(truth_value(e.op == Operation::truth));
  }
  if (e.op == Operation::match)
    file_.source.fail(e.offset, "a pattern can only be the guard of a case");
  if (e.is_big) {
    schedule([this, &e, first = results_.size()] {
      const Value result = values_.fold(e.op, std::span(results_).subspan(first), e.offset);
      results_.resize(first);
      results_.push_back(result);
    });
    return start_loop(e, 0);
  }
  if (skips_operands_ && is_connective(e.op)) {
    schedule([this, &e] { finish_connective(e); });
    return schedule(e.operands.front());
  }
  schedule([this, &e] { finish(e); });
  for (std::size_t i = e.operands.size(); i-- > 0;) schedule(e.operands[i]);
}

void Evaluator::finish(const Expression& expression) {
  if (expression.op == Operation::name) return look_up(expression);
  const std::size_t first = results_.size() - expression.operands.size();
  const std::span<const Value> operands = std::span(results_).subspan(first);
  const Value result = is_temporal(expression.op)
                           ? values_.temporal(expression, operands)
                           : values_.apply(expression.op, operands, expression.offset);
  results_.resize(first);
  results_.push_back(result);
}

/// A comparison may guard the right operand, as in `i > 0 -> bus[i - 1]`.
void Evaluator::finish_connective(const Expression& expression) {
  const bool is_literal = file_.expressions[expression.operands.front()].operands.empty();
  Value& left = results_.back();
  if (!is_literal && values_.truth_of(left) == (expression.op == Operation::disjunction)) {
    left = truth_value(expression.op != Operation::conjunction);
    return;
  }
  schedule([this, &expression] { finish(expression); });
  schedule(expression.operands.back());
}

void Evaluator::look_up(const Expression& use) {
  const auto yield = [&](Value value) {
    if (!use.operands.empty()) {
      file_.source.fail(use.offset, fmt::format("{} takes no arguments", text::quote(use.name)));
    }
    results_.push_back(value);
  };
  values_.spend((locals_.size() - scopes_.back()) / 16, use.offset);
  for (std::size_t i = locals_.size(); i-- > scopes_.back();) {
    if (locals_[i].name == use.name) return yield(locals_[i].value);
  }
  const auto global = globals_.find(use.name);
  if (global == globals_.end()) refuse_name(use);
  if (const Value* value = std::get_if<Value>(&global->second)) return yield(*value);
  call(*std::get<const Function*>(global->second), use);
}

void Evaluator::call(const Function& definition, const Expression& use) {
  const std::size_t count = definition.arguments.size();
  if (use.operands.size() != count) {
    file_.source.fail(use.offset,
                      fmt::format("{} takes {} argument{}, not {}", text::quote(use.name), count,
                                  count == 1 ? "" : "s", use.operands.size()));
  }
  if (scopes_.size() > max_recursion) {
    file_.source.fail(
        use.offset, fmt::format("the recursion of {} is endless or too deep: the limit is {} calls",
                                text::quote(use.name), max_recursion));
  }
  std::pair key(&definition,
                std::vector(results_.end() - static_cast<std::ptrdiff_t>(count), results_.end()));
  results_.resize(results_.size() - count);
  if (const auto known = known_calls_.find(key); known != known_calls_.end()) {
    return results_.push_back(known->second);
  }

  scopes_.push_back(locals_.size());
  for (std::size_t i = 0; i < count; ++i) {
    locals_.push_back({definition.arguments[i].text, key.second[i]});
  }
  schedule([this, key = std::move(key)] {
    locals_.resize(scopes_.back());
    scopes_.pop_back();
    if (known_calls_.size() < max_known_calls) known_calls_.emplace(key, results_.back());
  });
  try_case(definition, 0, use);
}

void Evaluator::try_case(const Function& definition, std::size_t index, const Expression& use) {
  if (index == definition.cases.size()) {
    file_.source.fail(
        use.offset, fmt::format("no case of {} applies to these arguments", text::quote(use.name)));
  }
  const Case& current = definition.cases[index];
  if (!current.guard) return schedule(current.value);
  const Expression& guard = file_.expressions[*current.guard];
  schedule([this, &definition, index, &use, &guard] {
    const Value value = take_result();
    const bool applies = guard.op == Operation::match ? match(value, guard.operands[1])
                                                      : values_.boolean(value, guard.offset);
    applies ? schedule(definition.cases[index].value) : try_case(definition, index + 1, use);
  });
  schedule(guard.op == Operation::match ? guard.operands[0] : *current.guard);
}

/// Binds the pattern's variables, if the subject has its shape. A variable that is repeated must
/// stand for equal formulas.
bool Evaluator::match(Value subject, Ref pattern) {
  std::map<std::string_view, Value> bound;
  std::vector<std::pair<Value, Ref>> pending{{subject, pattern}};
  while (!pending.empty()) {
    const auto [value, ref] = pending.back();
    pending.pop_back();
    const Expression& shape = file_.expressions[ref];
    values_.spend(1, shape.offset);
    if (is_variable(shape)) {
      if (shape.name == "_") continue;
      const auto [earlier, is_new] = bound.try_emplace(shape.name, value);
      if (!is_new && values_.canonical(earlier->second) != values_.canonical(value)) return false;
    } else if (shape.op == Operation::truth || shape.op == Operation::falsity) {
      if (value != truth_value(shape.op == Operation::truth)) return false;
    } else {
      const auto operands = values_.operands_under(shape, value);
      if (shape.op < Operation::negation || shape.is_big ||
          (operands && operands->size() != shape.operands.size())) {
        file_.source.fail(shape.offset, "a pattern has only names and the plain operators of LTL");
      }
      if (!operands) return false;
      for (std::size_t i = 0; i < operands->size(); ++i) {
        pending.emplace_back((*operands)[i], shape.operands[i]);
      }
    }
  }
  for (const auto& [name, value] : bound) locals_.push_back({name, value});
  return true;
}

Evaluator::Iterator Evaluator::iterator_of(Ref ref) const {
  const auto operand = [&](const Expression& e, std::size_t i) -> const Expression& {
    return file_.expressions[e.operands[i]];
  };
  const Expression& outer = file_.expressions[ref];
  if (outer.op == Operation::element && is_variable(operand(outer, 0))) {
    return {operand(outer, 0).name, outer.operands[1]};
  }
  if (ascends(outer.op) || descends(outer.op)) {
    const Expression& inner = operand(outer, 0);
    if ((ascends(outer.op) ? ascends(inner.op) : descends(inner.op)) &&
        is_variable(operand(inner, 1))) {
      return {operand(inner, 1).name, inner.operands[0], outer.operands[1], inner.op, outer.op};
    }
  }
  file_.source.fail(outer.offset, "expected a range such as '0 <= i < n' or 'i IN set'");
}

/// Runs the iterators of a big operator from `level` on, and leaves each value of the body.
void Evaluator::start_loop(const Expression& big, std::size_t level) {
  if (level + 1 == big.operands.size()) return schedule(big.operands.back());
  const Iterator iterator = iterator_of(big.operands[level]);
  schedule([this, &big, level, iterator] {
    const std::size_t offset = file_.expressions[big.operands[level]].offset;
    const Elements& domain = values_.elements(take_domain(iterator, offset), offset);
    locals_.push_back({iterator.variable});
    continue_loop(big, level, domain, 0);
  });
  if (iterator.to) schedule(*iterator.to);
  schedule(iterator.from);
}

Value Evaluator::take_domain(const Iterator& iterator, std::size_t offset) {
  if (!iterator.to) return take_result();
  const auto inward = [&](Operation comparison, Operation towards) {
    const bool is_strict = comparison == Operation::less || comparison == Operation::greater;
    const std::array operands{take_result(), Value{Type::number, is_strict ? 1 : 0}};
    return values_.apply(towards, operands, offset).content;
  };
  const bool up = ascends(iterator.first_comparison);
  const std::int64_t last =
      inward(iterator.second_comparison, up ? Operation::minus : Operation::plus);
  const std::int64_t first =
      inward(iterator.first_comparison, up ? Operation::plus : Operation::minus);
  return values_.range(first, up ? 1 : -1, last, offset);
}

void Evaluator::continue_loop(const Expression& big, std::size_t level, const Elements& domain,
                              std::size_t position) {
  if (position == domain.size()) return locals_.pop_back();
  locals_.back().value = domain[position];
  schedule(
      [this, &big, level, &domain, position] { continue_loop(big, level, domain, position + 1); });
  start_loop(big, level + 1);
}

}  // namespace veil::io::tlsf
