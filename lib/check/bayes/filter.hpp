#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "support/numbers/markov.hpp"

namespace veil::check {

using numbers::Rational;
using numbers::Sparse;

/// The number of something that an observer may see in one step.
using Observation = std::uint32_t;

/// A Markov chain as one observer meets it, with one secret: a hidden Markov model. It starts in
/// state 0. `Number` is double for searching and sampling, and Rational for proving.
template <class Number>
struct Filter {
  /// A distribution over the states, sorted by state.
  using Belief = Sparse<Number>;

  /// All steps from a state, or from a belief, that look alike.
  struct Branch {
    Observation seen = 0;
    Number mass = 0;   ///< their probability
    Number guilt = 0;  ///< the part of it on which the secret holds
    Sparse<Number> targets;

    [[nodiscard]] Number posterior() const { return guilt / mass; }
    /// What she believes after such a step.
    [[nodiscard]] Belief belief() const {
      Belief after = targets;
      for (auto& entry : after) entry.second /= mass;
      // In floating point, a state that has long been implausible ends at 0.
      std::erase_if(after, [](const auto& entry) { return entry.second == 0; });
      return after;
    }
    void add(const Number& share, const Branch& part) {
      mass += share * part.mass;
      guilt += share * part.guilt;
      for (const auto& [target, chance] : part.targets)
        targets.emplace_back(target, share * chance);
    }
  };

  std::vector<std::vector<Branch>> branches;  ///< by state, sorted by observation

  [[nodiscard]] static Belief start() { return {{0, 1}}; }

  /// The branch of a state for an observation. Null if no step from the state looks like that.
  [[nodiscard]] const Branch* find(std::uint32_t state, Observation seen) const {
    const auto found = std::ranges::lower_bound(branches[state], seen, {}, &Branch::seen);
    return found != branches[state].end() && found->seen == seen ? &*found : nullptr;
  }

  /// Bayes' rule for one observation. The mass is 0 if she deems that impossible.
  [[nodiscard]] Branch step(const Belief& belief, Observation seen) const {
    Branch sum{seen};
    for (const auto& [state, share] : belief) {
      if (const Branch* part = find(state, seen)) sum.add(share, *part);
    }
    numbers::add_up(sum.targets);
    return sum;
  }

  /// Bayes' rule for each observation that she deems possible.
  [[nodiscard]] std::vector<Branch> steps(const Belief& belief, numbers::Effort& effort) const {
    std::map<Observation, Branch> sums;
    for (const auto& [state, share] : belief) {
      const std::size_t words = numbers::words_of(share);
      for (const Branch& part : branches[state]) {
        sums.try_emplace(part.seen, Branch{part.seen}).first->second.add(share, part);
        effort.spend((part.targets.size() + 1) * words * words);
      }
    }
    std::vector<Branch> all;
    for (auto& [seen, sum] : sums) {
      numbers::add_up(sum.targets);
      if (sum.mass > 0) all.push_back(std::move(sum));
    }
    return all;
  }
};

inline Filter<double> approximated(const Filter<Rational>& exact) {
  Filter<double> filter;
  for (const auto& branches : exact.branches) {
    auto& added = filter.branches.emplace_back();
    for (const auto& [seen, mass, guilt, targets] : branches) {
      added.push_back({seen, mass.to_double(), guilt.to_double()});
      for (const auto& [target, chance] : targets) {
        added.back().targets.emplace_back(target, chance.to_double());
      }
    }
  }
  return filter;
}

}  // namespace veil::check
