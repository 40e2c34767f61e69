#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "ltl/parse/lexer.hpp"
#include "ltl/parse/operands.hpp"
#include "ltl/parse/scope.hpp"
#include "support/text/scanner.hpp"

namespace veil::ltl {

/// Binding strengths, from loose to tight.
enum class Level : std::uint8_t {
  // clang-format off
  bracket, arrow, disjunction, difference, conjunction, until, unary,
  comparison, sum, product, sign,
  // clang-format on
};

/// Dijkstra's shunting yard. All of its state is in this object, so it can pause at a definition
/// that has not been read yet.
class ShuntingYard {
 public:
  ShuntingYard(const text::Source& source, Scope& scope, bool by_lines)
      : in_(source, text::Comments::blocks_and_lines),
        scope_(scope),
        operands_(source, scope),
        by_lines_(by_lines) {}

  /// Reads as far as the text continues a formula or a term. Without a result, call it again once
  /// the scope has the definition `awaited()`.
  std::optional<Operand> read();

  [[nodiscard]] const std::string& awaited() const { return awaited_; }
  [[nodiscard]] const text::Scanner& in() const { return in_; }
  [[nodiscard]] std::vector<WrittenFormula> build(const std::vector<Operand>& wholes) const {
    return operands_.build(wholes);
  }

 private:
  /// A bracket, or an operator that waits for its last operand.
  struct Open {
    std::size_t offset;
    Level level;
    Spelling op;  ///< of a bracket: its function, if `text` is not empty
    std::optional<Operand> left;
    Bounds bounds;
    bool wants_term = false;
    const DeclaredVariable* wants_value_of = nullptr;
  };

  void close_argument(const Operand& last);

  [[nodiscard]] Lexer lexer(const text::Scanner& in) const {
    return {in, scope_.vocabulary, by_lines_ && brackets_ == 0};
  }
  bool must_wait_for(std::string_view name);

  void push(const Open& open);
  void open_bracket(std::size_t offset, const Spelling& function);
  void close_bracket(const Operand& last);
  void open_unary(std::size_t offset, Operator op);
  Bounds read_bounds(std::size_t offset, Syntax::Kind kind);
  void open_binary(Spelling op, const Operand& last);
  bool is_arithmetic(const Operand& last);
  bool continues_as_term(text::Scanner& ahead);
  Operand close(Level level, Operand value);

  void read_prefix_or_atom();
  void read_word();
  void read_quoted();
  [[nodiscard]] const DeclaredVariable* enumeration_of(std::string_view name,
                                                       const text::Scanner& after) const;
  void accept_atom(Operand atom);
  void note_unsplit(std::string_view name);
  void note_split(std::string_view whole, std::size_t operators, std::size_t offset);

  text::Scanner in_;
  Scope& scope_;
  Operands operands_;
  bool by_lines_;

  std::vector<Open> open_;
  std::size_t brackets_ = 0;
  std::optional<Operand> last_;  ///< absent while an operand is due
  std::string awaited_;

  /// What `continues_as_term` found, which holds up to that offset.
  std::size_t looked_ahead_to_ = 0;
  bool term_is_ahead_ = false;
  std::set<std::string_view> noted_words_;
};

}  // namespace veil::ltl
