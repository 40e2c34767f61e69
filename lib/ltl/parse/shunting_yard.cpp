#include "ltl/parse/shunting_yard.hpp"

#include <fmt/format.h>

#include <utility>

namespace veil::ltl {
namespace {

using Kind = Syntax::Kind;

Level level_of(Operator binary) {
  if (std::holds_alternative<Comparator>(binary)) return Level::comparison;
  if (const auto* kind = std::get_if<Terms::Kind>(&binary)) {
    return *kind == Terms::Kind::product ? Level::product : Level::sum;
  }
  switch (std::get<Kind>(binary)) {
    case Kind::implication:
    case Kind::equivalence:
      return Level::arrow;
    case Kind::disjunction:
      return Level::disjunction;
    case Kind::difference:
      return Level::difference;
    case Kind::conjunction:
      return Level::conjunction;
    default:
      return Level::until;
  }
}

bool groups_to_the_right(Level level) { return level == Level::arrow || level == Level::until; }

Level tighter_than(Level level) { return static_cast<Level>(static_cast<int>(level) + 1); }

bool is_one_step(Kind kind) {
  return kind == Kind::next || kind == Kind::strong_next || kind == Kind::yesterday ||
         kind == Kind::weak_yesterday;
}

}  // namespace

std::optional<Operand> ShuntingYard::read() {
  for (awaited_.clear(); awaited_.empty();) {
    if (!last_) {
      read_prefix_or_atom();
    } else if (in_.at(")")) {
      close_bracket(*last_);
    } else if (brackets_ > 0 && in_.at(",")) {
      close_argument(*last_);
    } else if (const auto binary = lexer(in_).binary()) {
      open_binary(*binary, *last_);
    } else {
      if (brackets_ > 0 && !in_.at_end()) in_.expected("an operator or ')'");
      const Operand whole = close(Level::arrow, *last_);
      if (!open_.empty()) in_.source().fail(open_.back().offset, "this bracket is never closed");
      last_.reset();
      return whole;
    }
  }
  return std::nullopt;
}

bool ShuntingYard::must_wait_for(std::string_view name) {
  if (scope_.vocabulary.is_definition(name) && !scope_.definitions.contains(name)) awaited_ = name;
  return !awaited_.empty();
}

void ShuntingYard::push(const Open& open) {
  if (open_.size() >= max_nesting) {
    in_.fail(fmt::format("the formula is nested too deeply: the limit is {}", max_nesting));
  }
  open_.push_back(open);
}

/// Applies the open operators that bind at least as tightly as `level`.
Operand ShuntingYard::close(Level level, Operand value) {
  for (; !open_.empty() && open_.back().level >= level; open_.pop_back()) {
    const Open& open = open_.back();
    value = open.left ? operands_.binary(open.offset, open.op, *open.left, value)
                      : operands_.unary(open.offset, open.op.meaning, open.bounds, value);
  }
  return value;
}

void ShuntingYard::open_bracket(std::size_t offset, const Spelling& function) {
  Open open{offset, Level::bracket, function};
  if (!open_.empty()) {
    open.wants_term = open_.back().wants_term;
    open.wants_value_of = open_.back().wants_value_of;
  }
  open.wants_term = open.wants_term || function.meaning == Operator(Terms::Kind::absolute);
  push(open);
  ++brackets_;
  in_.take(1);
}

/// Only `distance` has two arguments.
void ShuntingYard::close_argument(const Operand& last) {
  const Operand first = close(Level::arrow, last);
  Open& bracket = open_.back();
  if (bracket.op.meaning != Operator(Terms::Kind::distance) || bracket.left)
    in_.expected("an operator or ')'");
  bracket.left = first;
  if (first.term) bracket.wants_value_of = first.term->enumeration;
  in_.take(1);
  last_.reset();
}

void ShuntingYard::close_bracket(const Operand& last) {
  if (brackets_ == 0) in_.fail("this bracket closes nothing");
  Operand inner = close(Level::arrow, last);
  const Open& bracket = open_.back();
  if (bracket.op.meaning == Operator(Terms::Kind::distance)) {
    if (!bracket.left) in_.expected("',' and a second node");
    inner = operands_.distance(*bracket.left, inner);
  } else if (!bracket.op.text.empty()) {
    inner = operands_.unary(bracket.offset, bracket.op.meaning, {}, inner);
  }
  in_.take(1);
  last_ = Operand{bracket.offset, in_.last_end(), inner.formula, inner.term};
  open_.pop_back();
  --brackets_;
}

void ShuntingYard::open_unary(std::size_t offset, Operator op) {
  const Kind* kind = std::get_if<Kind>(&op);
  Open open{offset, kind != nullptr ? Level::unary : Level::sign, {.meaning = op}};
  open.wants_term = kind == nullptr;
  if (kind != nullptr && *kind != Kind::negation && !in_.at("[]") && in_.accept("[")) {
    open.bounds = read_bounds(offset, *kind);
    open.bounds.is_strong = in_.accept("!");
    in_.expect("]");
  }
  push(open);
}

Bounds ShuntingYard::read_bounds(std::size_t offset, Kind kind) {
  const auto bound = [&] { return in_.number("a number of steps", max_depth); };
  if (is_one_step(kind)) {
    const std::uint64_t steps = in_.at("!") ? 1 : bound();
    return {steps, steps};
  }
  // FRET writes its bounds as [<=n], [<n] and [=n].
  if (in_.accept("<=")) return {0, bound()};
  if (in_.accept("<")) {
    const std::uint64_t end = bound();
    if (end == 0) in_.source().fail(offset, "this range has no step");
    return {0, end - 1};
  }
  if (in_.accept("=")) {
    const std::uint64_t steps = bound();
    return {steps, steps};
  }
  const bool has_first = in_.at_digit();
  const std::uint64_t first = has_first ? bound() : 0;
  if (!(in_.accept(":") || in_.accept("..") || in_.accept(",") || in_.accept("to"))) {
    in_.expected(has_first ? "':'" : "a range of steps such as 1:3");
  }
  if (in_.at("]") || in_.at("!") || in_.accept("$") || in_.accept("inf")) return {first};
  const std::uint64_t last = bound();
  if (last < first) in_.source().fail(offset, "this range ends before it starts");
  return {first, last};
}

void ShuntingYard::open_binary(Spelling op, const Operand& last) {
  if ((op.text == "+" || op.text == "*") && is_arithmetic(last)) {
    op.meaning = op.text == "+" ? Terms::Kind::sum : Terms::Kind::product;
  }
  if (!awaited_.empty()) return;
  const Level level = level_of(op.meaning);
  const Operand left = close(groups_to_the_right(level) ? tighter_than(level) : level, last);
  Open open{in_.offset(), level, op, left};
  open.wants_term = level > Level::comparison || (level == Level::comparison && !left.formula);
  if (level == Level::comparison) {
    if (left.is_bare_comparison) in_.fail("comparisons cannot be chained; join them with &");
    if (left.term && left.term->value == nullptr) open.wants_value_of = left.term->enumeration;
  }
  push(open);
  last_.reset();

  const std::string_view word = lexer(in_).word();
  const std::size_t size = op.text.size();
  if (word.size() > size && scope_.vocabulary.can_infer(std::string(word)) &&
      !scope_.vocabulary.is_declared(word.substr(size))) {
    note_split(word, size, in_.offset());
  }
  in_.take(size);
}

/// Whether the `+` or `*` after this operand stands between numbers.
bool ShuntingYard::is_arithmetic(const Operand& last) {
  if (!last.term || !last.formula) return last.term.has_value();
  if (!open_.empty() && open_.back().wants_term) return true;
  if (in_.offset() >= looked_ahead_to_) {
    text::Scanner ahead = in_;
    term_is_ahead_ = continues_as_term(ahead);
    if (awaited_.empty()) looked_ahead_to_ = ahead.offset();
  }
  return term_is_ahead_;
}

/// Whether the text goes on as arithmetic. It skips what reads both as logic and as arithmetic,
/// such as `1 * (0 + 1)`, and decides by the first token that does not.
bool ShuntingYard::continues_as_term(text::Scanner& ahead) {
  while (true) {
    if (ahead.accept("+") || ahead.accept("*") || ahead.accept("(") || ahead.accept(")")) continue;
    text::Scanner after = ahead;
    const std::string name =
        ahead.at("\"") ? after.quoted() : std::string(after.take(lexer(ahead).word().size()));
    if (name.empty()) {
      const auto binary = lexer(ahead).binary();
      return binary && !std::holds_alternative<Kind>(binary->meaning);
    }
    if (must_wait_for(name)) return false;
    const bool is_literal = !ahead.at("\"") && !scope_.vocabulary.is_declared(name);
    bool is_formula = is_literal && constant_named(name);
    bool is_term = (is_literal && is_numeral(name)) || lexer(ahead).function(name) ||
                   scope_.vocabulary.variable(name) != nullptr;
    if (const auto found = scope_.definitions.find(name); found != scope_.definitions.end()) {
      is_formula = found->second.formula.has_value();
      is_term = found->second.term.has_value();
    }
    if (!is_formula || !is_term) return is_term;
    ahead = std::move(after);
  }
}

void ShuntingYard::read_prefix_or_atom() {
  const std::size_t offset = in_.offset();
  if (const auto symbol = lexer(in_).unary_symbol()) {
    in_.take(symbol->text.size());
    open_unary(offset, symbol->meaning);
  } else if (in_.at("(")) {
    open_bracket(offset, {});
  } else if (in_.at("\"")) {
    read_quoted();
  } else {
    read_word();
  }
}

void ShuntingYard::read_quoted() {
  const std::size_t offset = in_.offset();
  text::Scanner after = in_;
  const std::string name = after.quoted();
  if (must_wait_for(name)) return;
  const DeclaredVariable* enumeration = enumeration_of(name, after);
  in_ = std::move(after);
  accept_atom(enumeration != nullptr ? operands_.value(offset, *enumeration, name)
                                     : operands_.named(offset, name));
}

/// Reads a word such as `a`, `GF`, `GFa`, `12` or `next(`.
void ShuntingYard::read_word() {
  const std::size_t offset = in_.offset();
  const Lexer next = lexer(in_);
  const std::string_view whole = next.word();
  if (whole.empty())
    in_.expected(open_.empty() || !open_.back().wants_term ? "a formula" : "a term");
  text::Scanner after = in_;
  after.take(whole.size());
  if (const auto* enumeration = next.function(whole) ? nullptr : enumeration_of(whole, after)) {
    in_ = std::move(after);
    accept_atom(operands_.value(offset, *enumeration, std::string(whole)));
    return;
  }

  if (next.is_weak_next()) {
    in_ = std::move(after);
    open_unary(offset, Kind::next);
    return;
  }

  const auto [operators, name] = next.split_word();
  const auto function = next.function(name);
  if (!function && must_wait_for(name)) return;
  for (std::size_t i = 0; i < operators.size(); ++i) {
    in_.take(1);
    open_unary(offset + i, operator_named(operators[i]));
  }
  if (name.empty()) return;

  const std::size_t begin = in_.offset();
  const bool is_declared = scope_.vocabulary.is_declared(name);
  const bool is_literal = !is_declared && (constant_named(name) || is_numeral(name));
  if (!is_declared && !is_literal && !function) {
    if (in_.at_digit()) in_.fail(text::quote(name) + " is neither an integer nor a name");
    if (is_future_binary(name)) in_.expected("a formula");
    note_unsplit(name);
    if (!operators.empty()) note_split(whole, operators.size(), offset);
  }
  in_.take(name.size());
  if (function) {
    open_bracket(begin, {name, *function});
  } else {
    accept_atom(is_literal ? operands_.literal(begin, name)
                           : operands_.named(begin, std::string(name)));
  }
}

/// The enumeration whose value a word must be, even if it spells a signal or operators.
const DeclaredVariable* ShuntingYard::enumeration_of(std::string_view name,
                                                     const text::Scanner& after) const {
  const Vocabulary& vocabulary = scope_.vocabulary;
  const DeclaredVariable* variable = vocabulary.variable(name);
  if (vocabulary.is_definition(name) || (variable != nullptr && variable->is_symbolic())) {
    return nullptr;
  }
  if (!open_.empty() && open_.back().wants_value_of != nullptr) return open_.back().wants_value_of;

  const DeclaredVariable* holder = vocabulary.variable_with_value(name);
  if (holder == nullptr) return nullptr;
  text::Scanner ahead = after;
  if (!ahead.accept("==") && !ahead.accept("!=")) {
    // A word that stands alone, as in a definition, is a value unless it names something else.
    const bool is_whole = open_.empty() && after.at_end();
    return is_whole && !vocabulary.is_declared(name) && !constant_named(name) ? holder : nullptr;
  }
  const DeclaredVariable* other = vocabulary.variable(lexer(ahead).word());
  const bool is_free = !vocabulary.is_declared(name) && !constant_named(name) && !is_numeral(name);
  return is_free || (other != nullptr && other->is_symbolic()) ? holder : nullptr;
}

/// Also reads Spot's ways to negate a signal: an overline, and `=0`.
void ShuntingYard::accept_atom(Operand atom) {
  const bool is_signal = !atom.term;
  bool negated = is_signal && (in_.accept("\u0304") || in_.accept("\u0305"));
  if (in_.at("=") && !in_.at("=>") && !in_.at("==")) {
    if (!is_signal) in_.fail("a comparison is written '==', not '='");
    in_.take(1);
    negated = negated != (in_.number("the value of a signal", 1) == 0);
  }
  atom.end = in_.last_end();
  last_ = negated ? operands_.unary(atom.begin, Kind::negation, {}, atom) : atom;
}

/// `Xa` is `X a`, so the user may have meant `Y a` by a new name `Ya`.
void ShuntingYard::note_unsplit(std::string_view name) {
  const Vocabulary& vocabulary = scope_.vocabulary;
  if (!is_past_unary(name[0]) || !vocabulary.find(name.substr(1)) ||
      !noted_words_.insert(name).second)
    return;
  scope_.warnings.push_back(fmt::format(
      "{} is read as one signal; the operator needs a blank after it", text::quote(name)));
}

/// `Grant` was split, and `rant` is not declared either: the user may have meant the whole word.
void ShuntingYard::note_split(std::string_view whole, std::size_t operators, std::size_t offset) {
  const Vocabulary& vocabulary = scope_.vocabulary;
  const std::string name(whole.substr(operators));
  const std::string reading =
      fmt::format("{} is read as {} applied to {}", text::quote(whole),
                  text::quote(whole.substr(0, operators)), text::quote(name));
  if (!vocabulary.can_infer(name)) {
    const bool whole_is_nearer = vocabulary.nearest_name(whole).starts_with(whole[0]);
    in_.source().fail(
        offset,
        fmt::format("{} ({})", vocabulary.complain_of(whole_is_nearer ? whole : name), reading));
  }
  if (noted_words_.insert(whole).second) {
    scope_.warnings.push_back(reading + "; if it is one signal, put it in double quotes");
  }
}

}  // namespace veil::ltl
