#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>

#include "ltl/parse/syntax.hpp"
#include "ltl/parse/terms.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "support/text/scanner.hpp"

/// The tokens of formulas. No letter is reserved, so what a word is depends on the vocabulary and
/// on what follows it.
namespace veil::ltl {

using Operator = std::variant<Syntax::Kind, Terms::Kind, Comparator>;

struct Spelling {
  std::string_view text;
  Operator meaning;
};

/// A word such as `GFa`: letters that are unary operators, and then a name, which may be empty.
struct SplitWord {
  std::string_view operators;
  std::string_view name;
};

/// The operator of one of the letters of SplitWord::operators.
Syntax::Kind operator_named(char letter);
std::optional<bool> constant_named(std::string_view word);
bool is_numeral(std::string_view word);
bool is_past_unary(char letter);
/// `U`, `W`, `R`, `V`, `M` or `xor`.
bool is_future_binary(std::string_view word);

/// Tells what comes next in a scanner, and takes nothing.
class Lexer {
 public:
  /// With `line_ends_formula`, a line that does not continue the formula starts another.
  Lexer(const text::Scanner& in, const Vocabulary& vocabulary, bool line_ends_formula)
      : in_(in), vocabulary_(vocabulary), line_ends_formula_(line_ends_formula) {}

  /// The characters of a name, with the index that may follow them, as in `r[0]`.
  [[nodiscard]] std::string_view word() const;

  /// The unary operator that comes next, at a place where an operand is due.
  [[nodiscard]] std::optional<Spelling> unary_symbol() const;
  [[nodiscard]] SplitWord split_word() const;
  /// The function that `name` calls, if it is `next` or `abs` and ends the word before a bracket.
  [[nodiscard]] std::optional<Terms::Kind> function(std::string_view name) const;

  /// The binary operator that comes next, after a complete operand. `+` and `*` are returned as
  /// "or" and "and".
  [[nodiscard]] std::optional<Spelling> binary() const;
  /// The next word is `wX` or `WX`, where a signal of that name would be a syntax error.
  [[nodiscard]] bool is_weak_next() const;

 private:
  [[nodiscard]] bool ends_formula(const text::Scanner& in) const {
    return in.at_end() || (line_ends_formula_ && in.at_line_start());
  }
  [[nodiscard]] std::size_t count_future_operators(std::string_view bare) const;
  [[nodiscard]] bool starts_with_binary(const text::Scanner& in) const;
  [[nodiscard]] bool starts_operand(const text::Scanner& in, std::string_view previous,
                                    bool may_split) const;
  [[nodiscard]] bool cannot_be_name(std::string_view name, bool may_split) const;

  const text::Scanner& in_;
  const Vocabulary& vocabulary_;
  bool line_ends_formula_;
};

}  // namespace veil::ltl
