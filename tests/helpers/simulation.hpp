#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "ltl/formula/lasso.hpp"
#include "support/base/numbering.hpp"

namespace veil::test {

/// The computation of a deterministic machine on a sequence of inputs. `step(state, inputs)`
/// advances the state, and returns the signals that are true in that step.
template <class State, class Step>
ltl::Lasso simulate(State state, const ltl::Lasso& inputs, const Step& step) {
  std::vector<ltl::SignalSet> steps;
  const auto read = [&](const std::vector<ltl::SignalSet>& letters) {
    for (const ltl::SignalSet& letter : letters) steps.push_back(step(state, letter));
  };
  read(inputs.prefix);
  base::Numbering<State> rounds;
  for (std::uint32_t round = 0; rounds(state) == round; ++round) read(inputs.cycle);
  const auto loop = steps.begin() + static_cast<std::ptrdiff_t>(
                                        inputs.prefix.size() + rounds(state) * inputs.cycle.size());
  return ltl::shortest_form({{steps.begin(), loop}, {loop, steps.end()}});
}

}  // namespace veil::test
