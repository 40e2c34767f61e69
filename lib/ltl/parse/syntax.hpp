#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "ltl/formula/formula.hpp"
#include "support/text/source.hpp"

namespace veil::ltl {

/// Brackets and operators that may be open at once. No parser recurses on them.
inline constexpr std::size_t max_nesting = 500'000;
/// The greatest Formula::depth() that is read. The solvers do recurse on it.
inline constexpr std::uint32_t max_depth = 2'000;
/// The operators of one text, once bounded and big operators are written out.
inline constexpr std::size_t max_operators = 10'000'000;

/// Formulas as they were written, in a flat list where operands precede their operator. Parsers
/// fill it, so that a long conjunction goes to the pool once, however it was bracketed.
class Syntax {
 public:
  using Ref = std::uint32_t;

  enum class Kind : std::uint8_t {
    // clang-format off
    truth, falsity, signal, formula,
    negation, next, strong_next, eventually, always,
    yesterday, weak_yesterday, once, historically,
    conjunction, disjunction, implication, equivalence, difference,
    until, release, weak_until, strong_release, since, trigger,
    // clang-format on
  };

  struct Node {
    Kind kind;
    Ref left = 0;  ///< the only operand of a unary operator; the number of a leaf
    Ref right = 0;
    std::uint32_t offset = 0;  ///< in the source

    [[nodiscard]] unsigned arity() const {
      return kind < Kind::negation ? 0 : kind < Kind::conjunction ? 1 : 2;
    }
  };

  explicit Syntax(text::Source source) : source_(std::move(source)) {}

  const Node& operator[](Ref ref) const { return nodes_[ref]; }
  Ref add(std::size_t offset, Kind kind, Ref left = 0, Ref right = 0);
  /// A formula that is already built.
  Ref leaf(std::size_t offset, Formula formula);
  /// f under `steps` operators of the kind `step`.
  Ref delay(std::size_t offset, std::uint64_t steps, Ref f, Kind step = Kind::next);
  /// F[first:last] f or G[first:last] f, by `kind`; likewise O and H, with a `step` that looks
  /// back. Requires first <= last.
  Ref bounded(std::size_t offset, Kind kind, std::uint64_t first, std::uint64_t last, Ref f,
              Kind step = Kind::next);

  /// The formulas at `roots`, made from left to right, in linear time and without recursion.
  /// `signal` gives the formula that stands for the number in a leaf. With `alive`, they speak of
  /// the finite word that lasts while it holds; otherwise both kinds of next are the same.
  std::vector<Formula> build(Pool& pool, const std::vector<Ref>& roots,
                             const std::function<Formula(std::uint32_t)>& signal,
                             std::optional<Formula> alive = {}) const;

 private:
  text::Source source_;
  std::vector<Node> nodes_;
  std::vector<Formula> leaves_;
};

}  // namespace veil::ltl
