#include "ltl/parse/lexer.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <string>

namespace veil::ltl {
namespace {

using Kind = Syntax::Kind;

// A spelling stands before those that it starts with.
// clang-format off
constexpr auto unary_symbols = std::to_array<Spelling>({
    {"!", Kind::negation}, {"~", Kind::negation}, {"¬", Kind::negation},
    {"[]", Kind::always}, {"□", Kind::always}, {"⬜", Kind::always}, {"◻", Kind::always},
    {"<>", Kind::eventually}, {"◇", Kind::eventually}, {"⋄", Kind::eventually},
    {"♢", Kind::eventually}, {"◊", Kind::eventually},
    {"()", Kind::next}, {"○", Kind::next}, {"◯", Kind::next}, {"Ⓧ", Kind::strong_next},
    {"-", Terms::Kind::minus}});
constexpr auto binary_symbols = std::to_array<Spelling>({
    {"&&", Kind::conjunction}, {"&", Kind::conjunction}, {"/\\", Kind::conjunction},
    {"*", Kind::conjunction}, {"∧", Kind::conjunction}, {"∩", Kind::conjunction},
    {"||", Kind::disjunction}, {"|", Kind::disjunction}, {"\\/", Kind::disjunction},
    {"+", Kind::disjunction}, {"∨", Kind::disjunction}, {"∪", Kind::disjunction},
    {"->", Kind::implication}, {"=>", Kind::implication}, {"-->", Kind::implication},
    {"→", Kind::implication}, {"⟶", Kind::implication}, {"⇒", Kind::implication},
    {"⟹", Kind::implication},
    {"<->", Kind::equivalence}, {"<=>", Kind::equivalence}, {"<-->", Kind::equivalence},
    {"↔", Kind::equivalence}, {"⟷", Kind::equivalence}, {"⇔", Kind::equivalence},
    {"^", Kind::difference}, {"⊕", Kind::difference},
    {"==", Comparator::equal}, {"!=", Comparator::unequal}, {"≠", Comparator::unequal},
    {"<=", Comparator::at_most}, {"≤", Comparator::at_most}, {"<", Comparator::less},
    {">=", Comparator::at_least}, {"≥", Comparator::at_least}, {">", Comparator::greater},
    {"-", Terms::Kind::difference}});
constexpr auto future_binaries = std::to_array<Spelling>({
    {"U", Kind::until}, {"W", Kind::weak_until}, {"R", Kind::release}, {"V", Kind::release},
    {"M", Kind::strong_release}, {"xor", Kind::difference}});
constexpr auto past_binaries = std::to_array<Spelling>({{"S", Kind::since}, {"T", Kind::trigger}});
constexpr std::string_view future_letters = "XFG";
constexpr std::string_view unary_letters = "XFGYZOH";
constexpr std::array letter_kinds{
    Kind::next, Kind::eventually, Kind::always,
    Kind::yesterday, Kind::weak_yesterday, Kind::once, Kind::historically};
// clang-format on

template <std::size_t size>
std::optional<Spelling> starting(std::string_view text, const std::array<Spelling, size>& table) {
  for (const Spelling& spelling : table) {
    if (text.starts_with(spelling.text)) return spelling;
  }
  return std::nullopt;
}

std::optional<Spelling> binary_symbol(const text::Scanner& in) {
  return in.at("<>") ? std::nullopt : starting(in.rest(), binary_symbols);
}

bool is_past_binary(std::string_view word) {
  return word.size() == 1 && starting(word, past_binaries);
}

bool is_name_character(char32_t c) {
  if (c < 0x80) {
    return std::isalnum(static_cast<int>(c)) || c == '_' || c == '.' || c == '@' || c == '\'';
  }
  const bool subscript_or_letter = (c >= 0x2070 && c < 0x20A0) || (c >= 0x2100 && c < 0x2150);
  const bool symbol = c < 0xC0 ? c != U'µ' : c >= 0x2000 && c < 0x2C00 && !subscript_or_letter;
  const bool overline = c == 0x304 || c == 0x305;
  return !symbol && !overline && !text::is_blank(c);
}

std::string_view bare_word(const text::Scanner& in) { return in.peek_while(is_name_character); }

bool has_only(std::string_view word, std::string_view letters) {
  return !word.empty() && word.find_first_not_of(letters) == std::string_view::npos;
}

}  // namespace

Kind operator_named(char letter) { return letter_kinds.at(unary_letters.find(letter)); }

std::optional<bool> constant_named(std::string_view word) {
  const auto is = [&](std::string_view lower) {
    return std::ranges::equal(word, lower,
                              [](unsigned char a, char b) { return std::tolower(a) == b; });
  };
  if (word == "1" || is("true")) return true;
  if (word == "0" || is("false")) return false;
  return std::nullopt;
}

bool is_numeral(std::string_view word) { return has_only(word, "0123456789"); }

bool is_past_unary(char letter) {
  return unary_letters.find(letter, future_letters.size()) != std::string_view::npos;
}

bool is_future_binary(std::string_view word) {
  const auto spelling = starting(word, future_binaries);
  return spelling && spelling->text == word;
}

std::string_view Lexer::word() const {
  const std::string_view bare = bare_word(in_);
  const std::string_view rest = in_.rest();
  if (bare.empty() || !rest.substr(bare.size()).starts_with('[')) return bare;
  const std::size_t end = rest.find_first_not_of("0123456789", bare.size() + 1);
  const bool indexed = end != std::string_view::npos && end > bare.size() + 1 && rest[end] == ']';
  return indexed ? rest.substr(0, end + 1) : bare;
}

std::optional<Spelling> Lexer::unary_symbol() const {
  return in_.at("->") ? std::nullopt : starting(in_.rest(), unary_symbols);
}

SplitWord Lexer::split_word() const {
  const std::string_view bare = bare_word(in_);
  const std::size_t operators = count_future_operators(bare);
  if (operators == bare.size()) return {bare};
  const std::string_view name = word().substr(operators);
  const std::string_view letters = bare.substr(operators);
  const bool is_declared = vocabulary_.is_declared(name);
  if (has_only(letters, unary_letters) && (letters.size() == 1 || !is_declared) &&
      cannot_be_name(name, is_declared || vocabulary_.can_infer(std::string(name)))) {
    return {bare};
  }
  return {bare.substr(0, operators), name};
}

/// How many of the word's first letters are the operators F, G and X.
std::size_t Lexer::count_future_operators(std::string_view bare) const {
  const std::string_view whole = word();
  const std::size_t letters = std::min(bare.find_first_not_of(future_letters), bare.size());
  if (letters == bare.size() && cannot_be_name(whole, /*may_split=*/false)) return letters;
  for (std::size_t i = 0; i < std::min<std::size_t>(letters, max_depth); ++i) {
    const std::string_view rest = whole.substr(i);
    const bool numbered = rest.size() > 1 && is_numeral(rest.substr(1, 1));
    if (vocabulary_.is_declared(rest) || constant_named(rest) || numbered) return i;
  }
  return letters;
}

bool Lexer::is_weak_next() const {
  return (word() == "wX" || word() == "WX") && cannot_be_name(word(), /*may_split=*/true);
}

std::optional<Terms::Kind> Lexer::function(std::string_view name) const {
  if (name != "next" && name != "prev" && name != "abs" && name != "distance") return std::nullopt;
  text::Scanner ahead = in_;
  ahead.take(word().size());
  if (ends_formula(ahead) || !ahead.at("(")) return std::nullopt;
  if (name == "distance") return Terms::Kind::distance;
  if (name == "prev") return Terms::Kind::previous;
  return name == "next" ? Terms::Kind::next : Terms::Kind::absolute;
}

std::optional<Spelling> Lexer::binary() const {
  if (const auto symbol = binary_symbol(in_)) {
    const bool is_sign = symbol->text == "-" && ends_formula(in_);
    return is_sign ? std::nullopt : symbol;
  }
  const std::string_view next = bare_word(in_);
  if (is_past_binary(next) && (!ends_formula(in_) || cannot_be_name(word(), /*may_split=*/true))) {
    return starting(next, past_binaries);
  }
  if (is_future_binary(next) || starts_with_binary(in_)) return starting(next, future_binaries);
  return std::nullopt;
}

/// Whether the next word starts with a binary operator, as in `(a)Ub`. At the start of a line, such
/// a word begins the next formula instead.
bool Lexer::starts_with_binary(const text::Scanner& in) const {
  const std::string_view next = bare_word(in);
  return starting(next, future_binaries) && !next.starts_with('x') && !in.at_line_start() &&
         !vocabulary_.is_declared(next) && vocabulary_.variable_with_value(next) == nullptr;
}

bool Lexer::starts_operand(const text::Scanner& in, std::string_view previous,
                           bool may_split) const {
  if (!bare_word(in).empty()) return !may_split || !starts_with_binary(in);
  if (const auto symbol = binary_symbol(in)) {
    const bool may_be_number =
        vocabulary_.variable(previous) != nullptr || vocabulary_.is_definition(previous);
    return symbol->text == "-" && !may_be_number;
  }
  return in.at("(") || in.at("\"") || in.at("[") || starting(in.rest(), unary_symbols);
}

/// Whether it is a syntax error if the next word ends in the name `name`. The words after it that
/// could be binary operators are then operators and names in turn, as in `Y S T`, and an operand
/// must follow exactly if the last is an operator. With `may_split`, `Ub` may follow as `U b`.
bool Lexer::cannot_be_name(std::string_view name, bool may_split) const {
  text::Scanner ahead = in_;
  ahead.take(word().size());
  std::string_view previous = name;
  for (bool operand_is_due = false;; operand_is_due = !operand_is_due) {
    const bool goes_on = operand_is_due && is_future_binary(previous);
    if (goes_on ? ahead.at_end() : ends_formula(ahead)) return operand_is_due;
    const std::string_view next = bare_word(ahead);
    if (!is_future_binary(next) && !is_past_binary(next)) {
      return starts_operand(ahead, previous, may_split && !goes_on) != operand_is_due;
    }
    previous = ahead.take(next.size());
    may_split = true;
  }
}

}  // namespace veil::ltl
