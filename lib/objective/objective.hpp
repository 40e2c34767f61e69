#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "automata/turns.hpp"
#include "ltl/formula/formula.hpp"
#include "objective/view.hpp"
#include "problem/problem.hpp"
#include "problem/query.hpp"

/// Privacy as ordinary synthesis, for an observer who knows nothing or the specification.
namespace veil::objective {

/// A game that the system wins if the word that the players spell satisfies the formula.
struct Objective {
  ltl::Formula formula;
  automata::Turns turns;
  /// What the formula asks of the runs that satisfy the assumptions.
  ltl::Formula guarantee;
};

/// The computations that keep one secret from its observer. For a whole-run secret they are
/// ∃H(K ∧ ¬θ) ∨ (∃H(K ∧ ψ) ∧ ∃H(K ∧ ¬ψ)), as in the paper, and for a step secret an ltl::Opacity.
ltl::Formula keeps_secret(const problem::Secret& secret, const View& view);

/// Under the assumptions, φ and `keeps_secret` for each secret; and in any case the budget. It is
/// realizable exactly if plain privacy is.
Objective plain_objective(const problem::Problem& problem, const problem::Query& query);

/// Θ: realizable exactly if certified privacy is.
Objective certified_objective(const problem::Problem& problem, const problem::Query& query);

/// How the machine shows that it keeps each secret, by words that it emits beside the computation.
struct Witnesses {
  /// 1: a certificate. 2: one word for each value of the secret, or for a step secret two
  /// that take turns as its alibi.
  std::uint32_t count = 2;
  /// The value of a witness for step t is due at step t + lag.
  std::uint32_t lag = 0;
};

/// An objective whose machines, without their copies of signals, have plain privacy.
Objective witness_objective(const problem::Problem& problem, const problem::Query& query,
                            Witnesses witnesses);

/// A strengthening of Θ in which, wherever a whole-run secret must be hidden, it has the given
/// value and its certificate has the other. It is far smaller than Θ.
Objective sided_objective(const problem::Problem& problem, const problem::Query& query,
                          const std::vector<bool>& values);

/// A strengthening of Θ in which each certificate differs from the computation in one signal or
/// variable alone, so that it shares the automata for all other parts of its secret. Nothing if no
/// secret mentions more than one that is hidden.
std::optional<Objective> narrow_certificate_objective(const problem::Problem& problem,
                                                      const problem::Query& query);

}  // namespace veil::objective
