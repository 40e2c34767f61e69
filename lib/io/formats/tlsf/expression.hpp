#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "support/text/scanner.hpp"

namespace veil::io::tlsf {

enum class Operation : std::uint8_t {
  // clang-format off
  number, truth, falsity,
  name,                      ///< with its arguments, if it is a call
  index,                     ///< bus[i]
  set, range,                ///< {a, b, c}; {first .. last} or {first, second .. last}
  size, minimum, maximum, width,
  times, divide, modulo, plus, minus,
  set_difference, set_intersection, set_union,
  equal, unequal, less, at_most, greater, at_least, element,
  negation, conjunction, disjunction, implication, equivalence,
  next, eventually, always,  ///< the bounds, if any, stand before the formula
  weak_until, until, release,
  match,                     ///< formula ~ pattern
  // clang-format on
};

constexpr bool is_temporal(Operation op) {
  return op == Operation::next || op == Operation::eventually || op == Operation::always;
}

/// An index into the list of a file's expressions.
using Ref = std::uint32_t;

struct Expression {
  Operation op;
  bool is_big = false;     ///< as in `&&[0 <= i < n] body`: the iterators stand before the body
  bool is_strong = false;  ///< as in `X[!]` and `G[!1:3]`: the steps must exist
  std::uint32_t offset = 0;
  std::int64_t number = 0;
  std::string_view name;
  std::vector<Ref> operands;
};

/// Where an expression stands. The cases of a definition have nothing between them, so there a
/// bracket at the start of a line begins the next case rather than a list of arguments.
enum class Surroundings : std::uint8_t { alone, among_cases };

/// Reads as far as the text continues an expression, without recursion, and adds it to `all`.
Ref parse_expression(text::Scanner& in, std::vector<Expression>& all, Surroundings context);

/// The identifier or keyword that is next, or nothing. It is not taken.
std::string_view next_word(const text::Scanner& in);

}  // namespace veil::io::tlsf
