#pragma once

#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solvers/dpw/factor.hpp"
#include "support/base/numbering.hpp"

namespace veil::dpw {

/// Some factors, by index, each with its state.
using FactorStates = std::vector<std::pair<std::uint32_t, automata::State>>;

/// What is left of a Boolean combination of factors, with the states of those that it depends on.
struct Tuple {
  dd::Diagram residual;
  FactorStates states;

  [[nodiscard]] std::size_t hash() const {
    return base::mix(residual.hash(), base::Hash{}(states));
  }
  friend bool operator==(const Tuple&, const Tuple&) = default;
};

/// Multiplies the transitions of factors. The partial products stay in a manager of its own, which
/// is small enough for the processor's cache.
class Multiplier {
 public:
  explicit Multiplier(const std::vector<dd::Variable>& order) : letters_(order) {}

  /// A diagram of `manager` over the letters, whose terminals are numbers from `tuples`.
  /// `transitions` has those of each state in the tuple.
  dd::Diagram operator()(const Tuple& tuple,
                         const std::vector<const DpwFactor::State*>& transitions,
                         const dd::Manager& manager, base::Numbering<Tuple>& tuples);

 private:
  class Partials;

  const dd::Diagram& next_of(const DpwFactor::State& state);

  dd::Manager letters_;
  std::unordered_map<dd::Diagram, std::vector<dd::Variable>, base::Hash> supports_;
  std::unordered_map<const DpwFactor::State*, dd::Diagram> next_;
};

}  // namespace veil::dpw
