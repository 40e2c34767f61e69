#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "portfolio/settings.hpp"
#include "problem/answer.hpp"
#include "problem/problem.hpp"

namespace veil::hiding {

enum class Algorithm : std::uint8_t {
  hitting_sets,
  exhaustive,  ///< every set by rising cost, one at a time, as in the paper
};

struct SearchOptions {
  Algorithm strategy = Algorithm::hitting_sets;
  problem::Goal goal = problem::Goal::cheapest;
  problem::Want want = problem::Want::machine;
  /// Whether an unrealizable problem gets an explanation. It has a bounded share of the time.
  bool explain = true;
  /// Present if the solver synthesizes for the problem with these settings, and does not judge a
  /// given machine. Then the search may also reason about the problem's formulas.
  std::optional<portfolio::Settings> synthesis;
};

/// Makes the solver of a variant of the problem, which outlives that solver.
using SolverFactory = std::function<problem::Solver(const problem::Problem&)>;

/// Solves a problem: for its hidden set if it has one, and else for a cheapest set within the
/// budget from which no signal can be dropped. With a window, it solves it for its budget if it has
/// one, and else for the least.
///
/// The solver's proved verdicts must be monotone: what works still does with more signals hidden,
/// a greater budget or fewer secrets, and only `relevant_signals` matter. An unknown verdict
/// refutes nothing.
///
/// A search for the set gives no counter-strategy, since it refutes many sets.
///
/// It does not throw runtime::Stopped: a stopped search returns the best that it has, which may be
/// realizable without being optimal, or unknown with the reason. It reports its progress under the
/// keys "cost at least" and "cost at most".
problem::SearchOutcome search(const problem::Problem& problem, const problem::Solver& solver,
                              const SearchOptions& options = {});

}  // namespace veil::hiding
