#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "automata/translate/compiler.hpp"
#include "problem/query.hpp"

namespace veil::model {

/// What the machine has to do.
struct Rules {
  ltl::Formula guarantee;
  automata::Turns turns;
  /// The signals that it sets after the inputs beside the outputs, such as certificates.
  ltl::SignalSet copies;
  /// The secrets whose guessed formulas the moves tell; at most 64.
  std::vector<std::size_t> tracked;
  /// Without it, the guarantee's safety closure stands in for it, and every machine for the problem
  /// plays the game. With it, liveness is met within so many rejecting edges of its UCW, and every
  /// strategy of the game meets the guarantee.
  std::optional<std::uint32_t> patience;

  /// All signals of the game are below this number.
  [[nodiscard]] ltl::Signal signal_count(const problem::Problem& problem) const {
    return copies.empty() ? problem.signals.size() : copies.back() + 1;
  }
};

/// The specification, the budget, and the query's secrets that ask for "never knows". Those are
/// kept from an observer who knows at most the specification. No secret is tracked.
Rules rules_of(problem::Problem problem, problem::Query query, problem::Privacy privacy);

/// The liveness part of a conjunct of the guarantee binds only if the environment is fair. This is
/// that fairness: the conjuncts of the assumptions that are not safety.
ltl::Formula fairness_of(const problem::Problem& problem, automata::Compiler& compiler);

/// A game by these rules holds the machine to the assumptions. This tells whether that loses no
/// machine, so that what the game refutes is refuted for the problem.
bool game_has_every_machine(const problem::Problem& problem);

}  // namespace veil::model
