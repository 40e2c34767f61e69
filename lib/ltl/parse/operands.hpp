#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ltl/parse/lexer.hpp"
#include "ltl/parse/scope.hpp"
#include "ltl/parse/syntax.hpp"

namespace veil::ltl {

/// A piece of text that was read as a formula, as a term, or as both.
struct Operand {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::optional<Syntax::Ref> formula;
  std::optional<Term> term;
  bool is_bare_comparison = false;  ///< without brackets around it
};

/// The steps of a bounded operator, such as F[1:3].
struct Bounds {
  std::uint64_t first = 0;
  std::optional<std::uint64_t> last;
  bool is_strong = false;  ///< those steps must exist in a finite word
};

/// Applies the operators of one text, and refuses an operand of the wrong type.
class Operands {
 public:
  Operands(const text::Source& source, Scope& scope)
      : source_(source), scope_(scope), syntax_(source) {}

  /// The caller sets where the text of these three kinds of operand ends.
  Operand literal(std::size_t begin, std::string_view word);
  /// A signal, a variable, a value, or a definition that has been read.
  Operand named(std::size_t begin, const std::string& name);
  Operand value(std::size_t begin, const DeclaredVariable& enumeration, const std::string& name);

  Operand unary(std::size_t begin, Operator op, const Bounds& bounds, const Operand& operand);
  Operand binary(std::size_t offset, const Spelling& op, const Operand& left, const Operand& right);

  Operand distance(const Operand& from, const Operand& to);

  /// The formulas of whole texts or lines.
  [[nodiscard]] std::vector<WrittenFormula> build(const std::vector<Operand>& wholes) const;

 private:
  struct Span {
    Syntax::Ref ref;
    std::size_t begin;
    std::size_t end;
  };

  [[nodiscard]] std::string_view text_of(std::size_t begin, std::size_t end) const {
    return source_.text().substr(begin, end - begin);
  }
  [[nodiscard]] std::string describe(const Operand& operand) const;
  [[nodiscard]] Span require_formula(const Operand& operand) const;
  [[nodiscard]] Terms::Ref require_number(const Operand& operand) const;
  [[nodiscard]] std::int64_t code_of(const DeclaredVariable& enumeration, const std::string& name,
                                     std::size_t offset) const;

  Syntax::Ref temporal(std::size_t offset, Syntax::Kind kind, const Bounds& bounds, Syntax::Ref f);
  Operand shifted(std::size_t begin, Terms::Kind direction, const Operand& operand);
  Operand connect(std::size_t offset, const Spelling& op, const Operand& left,
                  const Operand& right);
  Syntax::Ref compare(std::size_t offset, Comparator comparator, const Operand& left,
                      const Operand& right);
  std::pair<Terms::Ref, Terms::Ref> comparable_codes(const Operand& left, const Operand& right);

  [[nodiscard]] std::vector<Span> conjuncts_of(Span whole) const;

  text::Source source_;
  Scope& scope_;
  Syntax syntax_;
  /// The two sides of each conjunction and implication that the user wrote.
  std::map<Syntax::Ref, std::pair<Span, Span>> sides_;
  /// The leaves that are defined as implications.
  std::map<Syntax::Ref, const Implication*> defined_implications_;
};

}  // namespace veil::ltl
