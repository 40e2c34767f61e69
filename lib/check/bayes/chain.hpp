#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

#include "machine/controller.hpp"
#include "problem/problem.hpp"
#include "support/base/numbering.hpp"

namespace veil::check {

using numbers::Rational;

/// A machine and its environment as a Markov chain. A state is one of the machine, together with
/// what the problem's formulas remember of the past. It starts in state 0.
struct Chain {
  struct Edge {
    Rational chance;  ///< positive
    std::uint32_t letter;
    std::uint32_t facts;
    std::uint32_t target;
  };
  /// What a step shows: for each secret whether its guessed formula holds, and the step's cost.
  using Facts = std::pair<std::vector<bool>, Rational>;

  std::vector<std::vector<Edge>> edges;
  std::vector<std::uint32_t> machine_states;  ///< by state
  base::Numbering<ltl::SignalSet> letters;    ///< of the declared signals
  base::Numbering<Facts> facts;
  /// Some run of the machine makes the assumptions fail. Such steps have no edge, so the chances do
  /// not add up, and a state may have no edge at all.
  bool breaks_assumptions = false;
};

/// The machine has no probabilities. `what()` says why.
class NoProbabilities : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Lists the reachable part letter by letter. Throws runtime::TooLarge past `max_edges`, and
/// NoProbabilities if the machine leaves choices open.
Chain chain_of(const problem::Problem& problem, const machine::Controller& controller,
               std::size_t max_edges);

/// Throws NoProbabilities if the machine can make the assumptions fail.
void require_probabilities(const Chain& chain);

}  // namespace veil::check
