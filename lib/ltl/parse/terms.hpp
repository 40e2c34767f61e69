#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "ltl/parse/vocabulary.hpp"

namespace veil::ltl {

/// Repeated squaring doubles the width of a term each time, even that of a constant.
inline constexpr std::size_t max_term_bits = 1'024;

enum class Comparator : std::uint8_t { equal, unequal, less, at_most, greater, at_least };

/// Integer terms over variables, in a flat list where operands precede their operator.
class Terms {
 public:
  using Ref = std::uint32_t;

  enum class Kind : std::uint8_t {
    // clang-format off
    constant, code,
    lookup, minus, absolute, next, previous,
    sum, difference, product, distance,
    // clang-format on
  };

  struct Node {
    Kind kind;
    Ref left = 0;  ///< also the only operand
    Ref right = 0;
    std::uint32_t lookahead = 0;
    std::uint32_t lookbehind = 0;
    std::vector<std::int64_t> numbers;  ///< a constant, or the table of a lookup
    const DeclaredVariable* variable = nullptr;

    [[nodiscard]] unsigned arity() const {
      return kind < Kind::lookup ? 0 : kind < Kind::sum ? 1 : 2;
    }
  };

  Ref constant(std::int64_t value);
  /// A natural number of any size.
  Ref decimal(std::string_view digits);
  /// The number that a variable's bits spell. The variable must outlive this object.
  Ref code(const DeclaredVariable& variable);
  /// The number that a variable stands for; for an enumeration of names, its code.
  Ref value(const DeclaredVariable& variable);
  /// `table[index]`, for an index that is within the table.
  Ref lookup(Ref index, std::vector<std::int64_t> table);
  Ref apply(Kind kind, Ref operand);
  Ref apply(Kind kind, Ref left, Ref right);

  /// The fewest edges from one code of the variable's graph to another, or the number of its nodes
  /// if there is no way.
  Ref distance(const DeclaredVariable& variable, Ref from, Ref to);
  /// How many steps the term looks ahead, and how many back.
  [[nodiscard]] std::uint32_t lookahead(Ref term) const { return nodes_[term].lookahead; }
  [[nodiscard]] std::uint32_t lookbehind(Ref term) const { return nodes_[term].lookbehind; }

  /// The comparison as one atom, whose diagram interleaves the bits, the most significant on top.
  /// It is false where the bits of one of its variables spell no value of that variable, and where
  /// it would read before step 0. The result is absent if a term needs over max_term_bits.
  [[nodiscard]] std::optional<Formula> compare(Pool& pool, Comparator comparator, Ref left,
                                               Ref right) const;

  /// The term as a sum: each formula that holds adds its number. None holds where a comparison of
  /// the term would be false for want of a value. Absent if the term needs over `max_bits`.
  [[nodiscard]] std::optional<std::vector<std::pair<Formula, std::int64_t>>> summands(
      Pool& pool, Ref term, std::size_t max_bits) const;

 private:
  Ref add(Node node);

  std::vector<Node> nodes_;
};

/// The variable's bits spell one of its values at the present step.
Formula in_range(Pool& pool, const DeclaredVariable& variable);

}  // namespace veil::ltl
