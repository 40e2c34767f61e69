#include "io/formats/tlsf/expression.hpp"

#include <fmt/format.h>

#include <array>
#include <cctype>
#include <limits>
#include <optional>

#include "ltl/parse/syntax.hpp"

namespace veil::io::tlsf {
namespace {

/// Binding strengths, from loose to tight.
enum class Binding : std::uint8_t {
  // clang-format off
  bracket, match, release, until, weak_until, arrow, disjunction, conjunction, logical_prefix,
  element, comparison, set_union, set_intersection, set_difference, set_prefix,
  sum, quotient, product, numeric_prefix,
  // clang-format on
};

bool groups_to_the_right(Binding level) {
  return level == Binding::until || level == Binding::weak_until || level == Binding::arrow ||
         level == Binding::set_difference || level == Binding::quotient;
}

struct Operator {
  std::string_view symbol;
  std::string_view word;
  Operation op;
  Binding level;
};

// A symbol stands before those that it starts with.
// clang-format off
constexpr auto binary_operators = std::to_array<Operator>({
    {"&&",   "AND",      Operation::conjunction,      Binding::conjunction},
    {"||",   "OR",       Operation::disjunction,      Binding::disjunction},
    {"->",   "IMPLIES",  Operation::implication,      Binding::arrow},
    {"<->",  "EQUIV",    Operation::equivalence,      Binding::arrow},
    {"",     "W",        Operation::weak_until,       Binding::weak_until},
    {"",     "U",        Operation::until,            Binding::until},
    {"",     "R",        Operation::release,          Binding::release},
    {"~",    "",         Operation::match,            Binding::match},
    {"<-",   "IN",       Operation::element,          Binding::element},
    {"",     "ELEM",     Operation::element,          Binding::element},
    {"==",   "EQ",       Operation::equal,            Binding::comparison},
    {"!=",   "NEQ",      Operation::unequal,          Binding::comparison},
    {"/=",   "",         Operation::unequal,          Binding::comparison},
    {"<=",   "LEQ",      Operation::at_most,          Binding::comparison},
    {"<",    "LE",       Operation::less,             Binding::comparison},
    {">=",   "GEQ",      Operation::at_least,         Binding::comparison},
    {">",    "GE",       Operation::greater,          Binding::comparison},
    {"(+)",  "CUP",      Operation::set_union,        Binding::set_union},
    {"(*)",  "CAP",      Operation::set_intersection, Binding::set_intersection},
    {"(\\)", "SETMINUS", Operation::set_difference,   Binding::set_difference},
    {"(-)",  "",         Operation::set_difference,   Binding::set_difference},
    {"+",    "PLUS",     Operation::plus,             Binding::sum},
    {"-",    "MINUS",    Operation::minus,            Binding::sum},
    {"/",    "DIV",      Operation::divide,           Binding::quotient},
    {"%",    "MOD",      Operation::modulo,           Binding::quotient},
    {"*",    "MUL",      Operation::times,            Binding::product}});
constexpr auto prefix_operators = std::to_array<Operator>({
    {"!",    "NOT",      Operation::negation,         Binding::logical_prefix},
    {"",     "X",        Operation::next,             Binding::logical_prefix},
    {"",     "F",        Operation::eventually,       Binding::logical_prefix},
    {"",     "G",        Operation::always,           Binding::logical_prefix},
    {"",     "SIZE",     Operation::size,             Binding::numeric_prefix},
    {"",     "MIN",      Operation::minimum,          Binding::numeric_prefix},
    {"",     "MAX",      Operation::maximum,          Binding::numeric_prefix},
    {"",     "SIZEOF",   Operation::width,            Binding::numeric_prefix}});
constexpr auto big_operators = std::to_array<Operator>({
    {"&&",   "AND",      Operation::conjunction,      Binding::logical_prefix},
    {"",     "FORALL",   Operation::conjunction,      Binding::logical_prefix},
    {"||",   "OR",       Operation::disjunction,      Binding::logical_prefix},
    {"",     "EXISTS",   Operation::disjunction,      Binding::logical_prefix},
    {"(+)",  "CUP",      Operation::set_union,        Binding::set_prefix},
    {"(*)",  "CAP",      Operation::set_intersection, Binding::set_prefix},
    {"+",    "SUM",      Operation::plus,             Binding::numeric_prefix},
    {"*",    "PROD",     Operation::times,            Binding::numeric_prefix}});
// clang-format on

template <std::size_t size>
const Operator* accept_operator(text::Scanner& in, const std::array<Operator, size>& table) {
  const std::string_view word = next_word(in);
  for (const Operator& entry : table) {
    const bool is_next =
        word.empty() ? !entry.symbol.empty() && in.at(entry.symbol) : word == entry.word;
    if (is_next) {
      in.take(word.empty() ? entry.symbol.size() : word.size());
      return &entry;
    }
  }
  return nullptr;
}

/// An operator that waits for its last operand, or a bracket that waits for its end.
struct Open {
  std::optional<Operation> op;  ///< absent for plain round brackets
  Binding level;
  std::size_t offset;
  std::size_t first;  ///< where its operands start on the stack of values
  std::string_view name;
  bool is_big = false;
  bool is_strong = false;
  char closer = 0;
};

/// Dijkstra's shunting yard.
class ExpressionParser {
 public:
  ExpressionParser(text::Scanner& in, std::vector<Expression>& all, Surroundings context)
      : in_(in), all_(all), context_(context) {}

  Ref parse() {
    do {
      while (!accept_atom()) continue;
    } while (continues());
    return values_.back();
  }

 private:
  void push(const Open& open) {
    if (open_.size() >= ltl::max_nesting) {
      in_.source().fail(
          open.offset,
          fmt::format("the expression is nested too deeply: the limit is {}", ltl::max_nesting));
    }
    if (open.closer != 0) brackets_.push_back(open_.size());
    open_.push_back(open);
  }

  void add(Expression expression) {
    if (all_.size() >= ltl::max_operators) {
      in_.fail(fmt::format("the file is too large: the limit is {} operators", ltl::max_operators));
    }
    values_.push_back(static_cast<Ref>(all_.size()));
    all_.push_back(std::move(expression));
  }

  void finish(const Open& open) {
    if (!open.op) return;
    std::vector<Ref> operands(values_.begin() + static_cast<std::ptrdiff_t>(open.first),
                              values_.end());
    values_.resize(open.first);
    add({*open.op, open.is_big, open.is_strong, static_cast<std::uint32_t>(open.offset), 0,
         open.name, std::move(operands)});
  }

  /// Applies the open operators, within the innermost bracket, that bind more tightly than `level`.
  void finish_above(Binding level) {
    for (; !open_.empty() && open_.back().closer == 0; open_.pop_back()) {
      const Binding open = open_.back().level;
      if (open < level || (open == level && groups_to_the_right(level))) return;
      finish(open_.back());
    }
  }

  /// Reads an atom, or else opens one prefix operator or bracket.
  bool accept_atom() {
    Open open{.level = Binding::bracket, .offset = in_.offset(), .first = values_.size()};
    if (in_.at_digit()) {
      const auto value = in_.number("a number", std::numeric_limits<std::int64_t>::max());
      add({Operation::number, false, false, static_cast<std::uint32_t>(open.offset),
           static_cast<std::int64_t>(value)});
      return true;
    }
    if (!accept_prefix(open) && !accept_bracket(open)) read_name(open);
    const bool is_empty_list = (open.op == Operation::set && in_.accept("}")) ||
                               (open.op == Operation::name && open.closer != 0 && in_.accept(")"));
    if (is_empty_list || (open.level == Binding::bracket && open.closer == 0)) {
      finish(open);
      return true;
    }
    push(open);
    return false;
  }

  bool accept_prefix(Open& open) {
    const Operator* big = accept_operator(in_, big_operators);
    const Operator* prefix = big != nullptr ? big : accept_operator(in_, prefix_operators);
    if (prefix == nullptr) return false;
    open.op = prefix->op;
    open.level = prefix->level;
    open.is_big = big != nullptr;
    if (open.is_big && !in_.at("[")) in_.expected("'[' and the range of a big operator");
    if ((open.is_big || counts_steps(open)) && in_.accept("[")) {
      open.is_strong = counts_steps(open) && in_.accept("!");
      if (!(open.is_strong && open.op == Operation::next && in_.accept("]"))) open.closer = ']';
    }
    return true;
  }

  bool accept_bracket(Open& open) {
    if (in_.accept("(")) {
      open.closer = ')';
    } else if (in_.accept("{")) {
      open.op = Operation::set;
      open.closer = '}';
    } else if (in_.accept("|")) {
      open.op = Operation::size;
      open.closer = '|';
    }
    return open.closer != 0;
  }

  void read_name(Open& open) {
    if (next_word(in_).empty()) in_.expected("an expression");
    open.name = in_.take(next_word(in_).size());
    open.op = open.name == "true"    ? Operation::truth
              : open.name == "false" ? Operation::falsity
                                     : Operation::name;
    const bool starts_case =
        context_ == Surroundings::among_cases && brackets_.empty() && in_.at_line_start();
    const bool at_set_operator = in_.at("(+)") || in_.at("(*)") || in_.at("(-)") || in_.at("(\\)");
    if (open.op == Operation::name && !starts_case && !at_set_operator && in_.accept("(")) {
      open.closer = ')';
    }
  }

  /// Reads on from the end of an operand. The result is whether another operand is due.
  bool continues() {
    while (!brackets_.empty() && at_closer()) {
      finish_above(Binding::bracket);
      in_.take(1);
      brackets_.pop_back();
      if (open_.back().level != Binding::bracket) {  // The bounds of a prefix operator have ended.
        require_bounds(open_.back());
        open_.back().closer = 0;
        return true;
      }
      finish(open_.back());
      open_.pop_back();
    }
    const std::size_t offset = in_.offset();
    if (in_.accept("[")) {
      push({.op = Operation::index,
            .level = Binding::bracket,
            .offset = all_[values_.back()].offset,
            .first = values_.size() - 1,
            .closer = ']'});
      return true;
    }
    if (const Operator* binary = accept_operator(in_, binary_operators)) {
      finish_above(binary->level);
      push({binary->op, binary->level, offset, values_.size() - 1});
      return true;
    }
    finish_above(Binding::bracket);
    if (brackets_.empty()) return false;
    read_separator(open_.back());
    return true;
  }

  bool at_closer() {
    Open& bracket = open_[brackets_.back()];
    if (counts_steps(bracket) && !in_.at("!=") && in_.accept("!")) {
      if (!in_.at("]")) in_.expected("']'");
      bracket.is_strong = true;
    }
    return in_.rest().starts_with(bracket.closer);
  }

  static bool has_window(const Open& open) {
    return open.op == Operation::eventually || open.op == Operation::always;
  }

  static bool counts_steps(const Open& open) { return open.op && is_temporal(*open.op); }

  void require_bounds(const Open& open) const {
    if (has_window(open) && values_.size() - open.first != 2) {
      in_.source().fail(open.offset, "expected a range of steps such as [1:3]");
    }
  }

  void read_separator(Open& bracket) {
    const std::size_t count = values_.size() - bracket.first;
    if ((bracket.is_big || bracket.op == Operation::name || bracket.op == Operation::set) &&
        in_.accept(",")) {
      return;
    }
    if (has_window(bracket) && count == 1 && in_.accept(":")) return;
    if (bracket.op == Operation::set && count <= 2 && in_.accept("..")) {
      bracket.op = Operation::range;
      return;
    }
    in_.expected(fmt::format("an operator or '{}'", bracket.closer));
  }

  text::Scanner& in_;
  std::vector<Expression>& all_;
  Surroundings context_;
  std::vector<Ref> values_;
  std::vector<Open> open_;
  std::vector<std::size_t> brackets_;  ///< which of `open_` are brackets
};

bool is_name_character(char32_t c) {
  if (c < 0x80) return std::isalnum(static_cast<int>(c)) || c == '_' || c == '@' || c == '\'';
  const bool is_symbol = c < 0xC0 || (c >= 0x2000 && c < 0x2C00);
  return !is_symbol && !text::is_blank(c);
}

}  // namespace

std::string_view next_word(const text::Scanner& in) {
  return in.at_digit() ? std::string_view() : in.peek_while(is_name_character);
}

Ref parse_expression(text::Scanner& in, std::vector<Expression>& all, Surroundings context) {
  return ExpressionParser(in, all, context).parse();
}

}  // namespace veil::io::tlsf
