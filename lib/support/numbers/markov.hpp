#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "support/numbers/effort.hpp"
#include "support/numbers/rational.hpp"

namespace veil::numbers {

/// The entries that are not 0, each with its index.
template <class Number>
using Sparse = std::vector<std::pair<std::uint32_t, Number>>;

/// Sorts the entries by index, and adds up those with the same index.
template <class Number>
void add_up(Sparse<Number>& entries) {
  std::ranges::sort(entries, {}, &std::pair<std::uint32_t, Number>::first);
  std::size_t size = 0;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (size > 0 && entries[size - 1].first == entries[i].first) {
      entries[size - 1].second += entries[i].second;
    } else if (size++ != i) {
      entries[size - 1] = std::move(entries[i]);
    }
  }
  entries.resize(size);
}

/// A finite Markov chain, solved by eliminating its states one by one. Elimination never subtracts,
/// so it is stable in floating point too. `Number` is double or Rational.
template <class Number>
class SolvedChain {
 public:
  using Vector = std::vector<Number>;

  /// `rows` has each state's successors with their probabilities, which are positive and add up
  /// to 1. Absent if the effort does not suffice.
  static std::optional<SolvedChain> of(const std::vector<Sparse<Number>>& rows, Effort& effort);

  /// From each state, the limit of the mean reward of a step.
  [[nodiscard]] Vector gains(const Vector& rewards) const;
  /// From each state, by how much the total reward exceeds the gains in the long run.
  [[nodiscard]] Vector biases(const Vector& rewards, const Vector& gains) const;
  /// The expected total reward. Requires that the recurrent states have none.
  [[nodiscard]] Vector totals(const Vector& rewards) const;

 private:
  /// A state as it was when it was eliminated: among the states that were left, and without loops.
  struct Pivot {
    std::uint32_t state;
    Number leaving;
    Sparse<Number> successors;
    Sparse<Number> predecessors;
  };

  [[nodiscard]] Vector gathered(Vector rewards) const;
  [[nodiscard]] Vector spread(Vector values) const;

  std::vector<Pivot> pivots_;
  std::vector<std::uint32_t> roots_;  ///< one state of each recurrent class
};

extern template class SolvedChain<double>;
extern template class SolvedChain<Rational>;

}  // namespace veil::numbers
