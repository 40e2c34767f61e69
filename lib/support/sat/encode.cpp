#include "support/sat/encode.hpp"

#include <algorithm>
#include <bit>

namespace veil::sat {

void exactly_one(Solver& solver, const Literals& literals) {
  solver.add(literals);
  // A clause for each pair propagates best, but a long list needs the ladder's linear size.
  constexpr std::size_t max_pairwise = 32;
  if (literals.size() > max_pairwise) {
    Literal some_earlier = -truth;
    for (const Literal literal : literals) {
      const Literal some = solver.fresh();
      solver.add({-some_earlier, -literal});
      solver.add({-some_earlier, some});
      solver.add({-literal, some});
      some_earlier = some;
    }
    return;
  }
  for (std::size_t i = 0; i < literals.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) solver.add({-literals[i], -literals[j]});
  }
}

Literal ite(Solver& solver, Literal condition, Literal then, Literal otherwise) {
  if (then == otherwise) return then;
  if (then == truth && otherwise == -truth) return condition;
  if (then == -truth && otherwise == truth) return -condition;
  const Literal result = solver.fresh();
  solver.add({-condition, -then, result});
  solver.add({-condition, then, -result});
  solver.add({condition, -otherwise, result});
  solver.add({condition, otherwise, -result});
  // These two are implied, but propagate before the condition is known.
  solver.add({-then, -otherwise, result});
  solver.add({then, otherwise, -result});
  return result;
}

Literal Gates::operator()(Literal a, Literal b) {
  if (a == -truth || b == -truth || a == -b) return -truth;
  if (a == truth || a == b) return b;
  if (b == truth) return a;
  Literal& gate = known_[std::minmax(a, b)];
  if (gate != 0) return gate;
  gate = solver_.fresh();
  solver_.add({-gate, a});
  solver_.add({-gate, b});
  solver_.add({gate, -a, -b});
  return gate;
}

Literals count(Solver& solver, std::span<const Literal> inputs) {
  if (inputs.size() == 1) return {inputs.front()};
  const Literals left = count(solver, inputs.first(inputs.size() / 2));
  const Literals right = count(solver, inputs.subspan(inputs.size() / 2));
  Literals sum = solver.fresh(inputs.size());
  const auto at_least = [](const Literals& part, std::size_t k) {
    return k == 0 ? truth : part[k - 1];
  };
  for (std::size_t i = 0; i <= left.size(); ++i) {
    for (std::size_t j = 0; j <= right.size(); ++j) {
      solver.add({-at_least(left, i), -at_least(right, j), at_least(sum, i + j)});
    }
  }
  return sum;
}

Number fresh_number(Solver& solver, std::uint64_t greatest) {
  return solver.fresh(std::bit_width(greatest));
}

std::uint64_t value_of(const Solver& solver, const Number& number) {
  std::uint64_t value = 0;
  for (std::size_t bit = 0; bit < number.size(); ++bit) {
    if (solver.value(number[bit])) value |= std::uint64_t{1} << bit;
  }
  return value;
}

Literal compare(Solver& solver, const Number& a, Order order, const Number& b) {
  Literal lower_bits = order == Order::at_least ? truth : -truth;
  if (a == b) return lower_bits;
  for (std::size_t bit = 0; bit < a.size(); ++bit) {
    const Literal so_far = solver.fresh();
    solver.add({-so_far, a[bit], -b[bit]});
    solver.add({-so_far, a[bit], lower_bits});
    solver.add({-so_far, -b[bit], lower_bits});
    lower_bits = so_far;
  }
  return lower_bits;
}

}  // namespace veil::sat
