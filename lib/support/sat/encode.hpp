#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <utility>

#include "support/base/numbering.hpp"
#include "support/sat/solver.hpp"

/// Constraints as clauses.
namespace veil::sat {

void exactly_one(Solver& solver, const Literals& literals);

/// A literal that is equivalent to: if `condition`, then `then`, else `otherwise`.
Literal ite(Solver& solver, Literal condition, Literal then, Literal otherwise);

/// Makes the literal of a conjunction. It folds constants, and encodes each pair of operands once.
class Gates {
 public:
  /// The solver must outlive it.
  explicit Gates(Solver& solver) : solver_(solver) {}

  Literal operator()(Literal a, Literal b);

 private:
  Solver& solver_;
  std::unordered_map<std::pair<Literal, Literal>, Literal, base::Hash> known_;
};

/// Literal k of the result holds if more than k of the inputs do: a totalizer [BB03].
/// There is at least one input.
Literals count(Solver& solver, std::span<const Literal> inputs);

/// A natural number, by its bits from the least significant one.
using Number = Literals;

Number fresh_number(Solver& solver, std::uint64_t greatest);
std::uint64_t value_of(const Solver& solver, const Number& number);

enum class Order : std::uint8_t { at_least, greater };

/// A literal that implies that `a` is at least, or greater than, `b`. They have one width.
Literal compare(Solver& solver, const Number& a, Order order, const Number& b);

}  // namespace veil::sat
