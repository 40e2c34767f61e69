#include "ltl/parse/operands.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ltl/rewrite/finite.hpp"

namespace veil::ltl {
namespace {

using Kind = Syntax::Kind;

/// For each value of `from`, the code that it has in `to`, or -1.
std::vector<std::int64_t> translation(const DeclaredVariable& from, const DeclaredVariable& to) {
  std::map<std::string_view, std::int64_t> codes;
  for (const std::string& value : to.values) codes.emplace(value, codes.size());
  std::vector<std::int64_t> table;
  for (const std::string& value : from.values) {
    const auto found = codes.find(value);
    table.push_back(found == codes.end() ? -1 : found->second);
  }
  return table;
}

bool is_enumerated(const Operand& operand) {
  return operand.term && !operand.term->is_number() && operand.term->value == nullptr;
}

/// The operator that takes one of the steps of a bounded operator.
Kind step_of(Kind kind, bool is_strong) {
  if (kind == Kind::yesterday || kind == Kind::once) return Kind::yesterday;
  if (kind == Kind::weak_yesterday || kind == Kind::historically) return Kind::weak_yesterday;
  return is_strong || kind == Kind::strong_next ? Kind::strong_next : Kind::next;
}

}  // namespace

Operand Operands::literal(std::size_t begin, std::string_view word) {
  Operand result{begin};
  if (const auto constant = constant_named(word)) {
    result.formula = syntax_.add(begin, *constant ? Kind::truth : Kind::falsity);
  }
  if (is_numeral(word)) result.term = Term{scope_.terms.decimal(word)};
  return result;
}

Operand Operands::named(std::size_t begin, const std::string& name) {
  Vocabulary& vocabulary = scope_.vocabulary;
  if (const DeclaredVariable* variable = vocabulary.variable(name)) {
    return {
        .begin = begin,
        .term = Term{scope_.terms.value(*variable), variable->is_symbolic() ? variable : nullptr}};
  }
  if (const auto found = scope_.definitions.find(name); found != scope_.definitions.end()) {
    const auto& [written, term] = found->second;
    if (!written) return {.begin = begin, .term = term};
    const Syntax::Ref leaf = syntax_.leaf(begin, written->formula);
    if (written->implication) defined_implications_[leaf] = &*written->implication;
    return {.begin = begin, .formula = leaf, .term = term};
  }
  const DeclaredVariable* enumeration = vocabulary.variable_with_value(name);
  if (enumeration != nullptr && !vocabulary.is_declared(name)) {
    return value(begin, *enumeration, name);
  }
  const Signal signal = vocabulary.resolve(name, source_, begin);
  return {.begin = begin, .formula = syntax_.add(begin, Kind::signal, signal)};
}

Operand Operands::value(std::size_t begin, const DeclaredVariable& enumeration,
                        const std::string& name) {
  const auto code = static_cast<std::size_t>(code_of(enumeration, name, begin));
  return {.begin = begin, .term = Term{0, &enumeration, &enumeration.values[code]}};
}

std::int64_t Operands::code_of(const DeclaredVariable& enumeration, const std::string& name,
                               std::size_t offset) const {
  const std::vector<std::string>& values = enumeration.values;
  const auto found = std::ranges::find(values, name);
  if (found != values.end()) return found - values.begin();
  source_.fail(offset,
               fmt::format("{} is no value of {}; the nearest one is {}", text::quote(name),
                           text::quote(enumeration.name), text::quote(nearest(name, values))));
}

std::string Operands::describe(const Operand& operand) const {
  const std::string text = text::quote(text_of(operand.begin, operand.end));
  if (!operand.term) return text + " is true or false";
  if (operand.term->is_number()) return text + " is a number";
  if (operand.term->value == nullptr) return text + " is an enumeration";
  return fmt::format("{} is a value of {}", text, text::quote(operand.term->enumeration->name));
}

Operands::Span Operands::require_formula(const Operand& operand) const {
  if (operand.formula) return {*operand.formula, operand.begin, operand.end};
  source_.fail(operand.begin,
               fmt::format("expected a formula, but {}; compare it with ==", describe(operand)));
}

Terms::Ref Operands::require_number(const Operand& operand) const {
  if (operand.term && operand.term->is_number()) return operand.term->ref;
  source_.fail(operand.begin, "expected a number, but " + describe(operand));
}

Operand Operands::unary(std::size_t begin, Operator op, const Bounds& bounds,
                        const Operand& operand) {
  if (const Kind* kind = std::get_if<Kind>(&op)) {
    if (*kind == Kind::next && !operand.formula) {
      source_.fail(begin, fmt::format("X needs a formula, but {}; its next value is next(...)",
                                      describe(operand)));
    }
    return {begin, operand.end, temporal(begin, *kind, bounds, require_formula(operand).ref)};
  }
  const auto kind = std::get<Terms::Kind>(op);
  if (kind == Terms::Kind::next || kind == Terms::Kind::previous)
    return shifted(begin, kind, operand);
  return {begin, operand.end, {}, Term{scope_.terms.apply(kind, require_number(operand))}};
}

Syntax::Ref Operands::temporal(std::size_t offset, Kind kind, const Bounds& bounds, Syntax::Ref f) {
  const Kind step = step_of(kind, bounds.is_strong);
  if (bounds.last) return syntax_.bounded(offset, kind, bounds.first, *bounds.last, f, step);
  return syntax_.delay(offset, bounds.first, syntax_.add(offset, kind, f), step);
}

Operand Operands::shifted(std::size_t begin, Terms::Kind direction, const Operand& operand) {
  const bool is_later = direction == Terms::Kind::next;
  Operand result{.begin = begin, .end = operand.end, .term = operand.term};
  if (operand.formula)
    result.formula = syntax_.add(begin, is_later ? Kind::next : Kind::yesterday, *operand.formula);
  if (result.term && result.term->value == nullptr) {
    result.term->ref = scope_.terms.apply(direction, result.term->ref);
    if (std::max(scope_.terms.lookahead(result.term->ref),
                 scope_.terms.lookbehind(result.term->ref)) > max_depth) {
      source_.fail(begin, fmt::format("this looks too far {}: the limit is {}",
                                      is_later ? "ahead" : "back", max_depth));
    }
  }
  return result;
}

Operand Operands::binary(std::size_t offset, const Spelling& op, const Operand& left,
                         const Operand& right) {
  if (const auto* comparator = std::get_if<Comparator>(&op.meaning)) {
    return {left.begin, right.end, compare(offset, *comparator, left, right), {}, true};
  }
  if (const auto* kind = std::get_if<Terms::Kind>(&op.meaning)) {
    const Terms::Ref first = require_number(left);
    return {
        left.begin, right.end, {}, Term{scope_.terms.apply(*kind, first, require_number(right))}};
  }
  return connect(offset, op, left, right);
}

Operand Operands::distance(const Operand& from, const Operand& to) {
  const Operand& first = is_enumerated(from) || !is_enumerated(to) ? from : to;
  if (!first.term || first.term->is_number() || first.term->enumeration->successors.empty()) {
    source_.fail(first.begin, "expected a node of a graph, but " + describe(first));
  }
  const DeclaredVariable& graph = *first.term->enumeration;
  const auto node = [&](const Operand& operand) {
    if (operand.term && operand.term->value != nullptr) {
      return scope_.terms.constant(code_of(graph, *operand.term->value, operand.begin));
    }
    if (!is_enumerated(operand) || operand.term->enumeration->values != graph.values) {
      source_.fail(operand.begin, fmt::format("expected a node of {}, but {}",
                                              text::quote(graph.name), describe(operand)));
    }
    return operand.term->ref;
  };
  const Terms::Ref start = node(from);
  return {from.begin, to.end, {}, Term{scope_.terms.distance(graph, start, node(to))}};
}

Operand Operands::connect(std::size_t offset, const Spelling& op, const Operand& left,
                          const Operand& right) {
  const Kind kind = std::get<Kind>(op.meaning);
  const bool looks_arithmetic = op.text == "+" || op.text == "*";
  if (looks_arithmetic && (left.is_bare_comparison || right.is_bare_comparison)) {
    source_.fail(offset, fmt::format("'{}' beside a comparison needs numbers on both sides; "
                                     "between formulas write '{}'",
                                     op.text, op.text == "+" ? '|' : '&'));
  }
  const std::pair sides{require_formula(left), require_formula(right)};
  const Syntax::Ref ref = syntax_.add(offset, kind, sides.first.ref, sides.second.ref);
  if (kind == Kind::conjunction || kind == Kind::implication) sides_.emplace(ref, sides);
  Operand result{left.begin, right.end, ref};
  // Only its use tells whether a definition `1 + 1` is true or two.
  if (looks_arithmetic && left.term && right.term) {
    const auto arithmetic = op.text == "+" ? Terms::Kind::sum : Terms::Kind::product;
    result.term = Term{scope_.terms.apply(arithmetic, left.term->ref, right.term->ref)};
  }
  return result;
}

Syntax::Ref Operands::compare(std::size_t offset, Comparator comparator, const Operand& left,
                              const Operand& right) {
  const bool is_equality = comparator == Comparator::equal || comparator == Comparator::unequal;
  if (is_equality && left.formula && right.formula && !(left.term && right.term)) {
    const Kind kind = comparator == Comparator::equal ? Kind::equivalence : Kind::difference;
    return syntax_.add(offset, kind, *left.formula, *right.formula);
  }
  const auto [first, second] = is_equality && (is_enumerated(left) || is_enumerated(right))
                                   ? comparable_codes(left, right)
                                   : std::pair{require_number(left), require_number(right)};
  const Terms& terms = scope_.terms;
  const std::optional<Formula> atom = terms.compare(scope_.pool, comparator, first, second);
  if (!atom) {
    source_.fail(offset, fmt::format("a number is too large: the limit is {} bits", max_term_bits));
  }
  if (atom->is_false()) {
    scope_.warnings.push_back(text::quote(text_of(left.begin, right.end)) +
                              " is false for all values");
  }
  if (!scope_.alive) return syntax_.leaf(offset, *atom);
  const std::uint32_t ahead = std::max(terms.lookahead(first), terms.lookahead(second));
  return syntax_.leaf(offset, FiniteWords(*scope_.alive).comparison(*atom, ahead));
}

/// Two numbers that are equal exactly if the operands have the same name for their value.
std::pair<Terms::Ref, Terms::Ref> Operands::comparable_codes(const Operand& left,
                                                             const Operand& right) {
  const Term variable = (is_enumerated(left) ? left : right).term.value();
  const Operand& other = is_enumerated(left) ? right : left;
  const DeclaredVariable& own = *variable.enumeration;
  if (!other.term || other.term->is_number()) {
    source_.fail(other.begin, fmt::format("expected a value of {}, but {}", text::quote(own.name),
                                          describe(other)));
  }
  if (const std::string* value = other.term->value) {
    return {variable.ref, scope_.terms.constant(code_of(own, *value, other.begin))};
  }
  const DeclaredVariable& foreign = *other.term->enumeration;
  if (foreign.values == own.values) return {variable.ref, other.term->ref};
  std::vector<std::int64_t> table = translation(foreign, own);
  if (std::ranges::max(table) < 0) {
    source_.fail(other.begin, fmt::format("{} and {} have no value in common",
                                          text::quote(own.name), text::quote(foreign.name)));
  }
  return {variable.ref, scope_.terms.lookup(other.term->ref, std::move(table))};
}

std::vector<Operands::Span> Operands::conjuncts_of(Span whole) const {
  std::vector<Span> conjuncts;
  std::vector<Span> pending{whole};
  while (!pending.empty()) {
    const Span span = pending.back();
    pending.pop_back();
    const auto sides = sides_.find(span.ref);
    if (sides == sides_.end() || syntax_[span.ref].kind != Kind::conjunction) {
      conjuncts.push_back(span);
    } else {
      pending.insert(pending.end(), {sides->second.second, sides->second.first});
    }
  }
  return conjuncts;
}

std::vector<WrittenFormula> Operands::build(const std::vector<Operand>& wholes) const {
  // Syntax::build takes time linear in the whole text, so all parts go through one call.
  std::vector<Syntax::Ref> roots;
  std::vector<Formula*> targets;
  const auto request = [&](Span span, Excerpt& excerpt) {
    excerpt.text = text_of(span.begin, span.end);
    excerpt.offset = span.begin;
    roots.push_back(span.ref);
    targets.push_back(&excerpt.formula);
  };
  const auto request_conjuncts = [&](Span whole, std::vector<Excerpt>& excerpts) {
    const std::vector<Span> spans = conjuncts_of(whole);
    excerpts.assign(spans.size(), {.source = source_});
    for (std::size_t i = 0; i < spans.size(); ++i) request(spans[i], excerpts[i]);
  };

  std::vector<WrittenFormula> written(wholes.size());
  for (std::size_t i = 0; i < wholes.size(); ++i) {
    const Span whole = require_formula(wholes[i]);
    written[i].text = text_of(whole.begin, whole.end);
    roots.push_back(whole.ref);
    targets.push_back(&written[i].formula);
    request_conjuncts(whole, written[i].conjuncts);
    if (syntax_[whole.ref].kind == Kind::implication) {
      auto& implication = written[i].implication.emplace(Implication{{.source = source_}});
      request(sides_.at(whole.ref).first, implication.premise);
      request_conjuncts(sides_.at(whole.ref).second, implication.conclusion);
    } else if (defined_implications_.contains(whole.ref)) {
      written[i].implication = *defined_implications_.at(whole.ref);
    }
  }
  Pool& pool = scope_.pool;
  const std::vector<Formula> formulas = syntax_.build(
      pool, roots, [&](Signal signal) { return pool.signal(signal); }, scope_.alive);
  for (std::size_t i = 0; i < formulas.size(); ++i) *targets[i] = formulas[i];
  return written;
}

}  // namespace veil::ltl
