#include "hiding/explain.hpp"

#include <algorithm>
#include <utility>

#include "hiding/budget/budget.hpp"
#include "hiding/query_pool.hpp"
#include "hiding/sets/implicit.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/time_slice.hpp"

namespace veil::hiding {
namespace {

using problem::Verdict;

/// Finds the least part of a problem that fails with `hidden` hidden, whatever the budget. It may
/// be stopped at any query, so `explanation` always holds what is proved so far.
void find_conflicting_secrets(const problem::Problem& problem, const problem::Solver& solver,
                              const ltl::SignalSet& hidden,
                              std::optional<problem::Explanation>& explanation) {
  const auto verdict_on = [&](const std::vector<std::size_t>& secrets) {
    return ask_solver(solver, {hidden, secrets, problem::Want::verdict}).verdict;
  };
  const Verdict alone = problem.secrets.empty() ? Verdict::unrealizable : verdict_on({});
  if (alone == Verdict::unrealizable) explanation = problem::Explanation{.minimal = true};
  if (alone != Verdict::realizable) return;

  const std::vector<std::size_t> all = problem::query_for(problem, hidden).secrets;
  problem::Explanation& group =
      explanation.emplace(problem::Explanation{problem::Cause::secrets, all});
  bool minimal = true;
  for (const std::size_t secret : all) {
    std::vector<std::size_t> others = base::set_difference(group.secrets, {secret});
    const Verdict verdict = others.empty() ? alone : verdict_on(others);
    if (verdict == Verdict::unrealizable) group.secrets = std::move(others);
    if (verdict == Verdict::unknown) minimal = false;
  }
  group.minimal = minimal;
}

/// The hidden set with which no budget helps, if it is proved that none does. A search for a
/// dearer answer leaves what it finds in `state`, or with a window in `dearer`.
std::optional<ltl::SignalSet> refute_any_budget(SearchState& state, const problem::Solver& solver,
                                                SearchOptions options,
                                                problem::SearchOutcome& dearer) {
  const problem::Problem& problem = state.problem();
  if (problem.window && problem.budget) {
    dearer.lower_bound = std::max(*problem.budget, *problem.budget + 1);  // it may overflow
    search_least_budget(problem, solver, problem::Want::verdict, dearer);
    if (dearer.result.verdict != Verdict::unrealizable) return std::nullopt;
  }
  if (problem.window || problem.hidden || problem.secrets.empty()) {
    return problem.hidden.value_or(ltl::SignalSet{});
  }
  options.goal = problem::Goal::cheapest;
  if (problem.budget) search_implicitly(state, solver, options, std::nullopt);
  const ltl::SignalSet everything = relevant_signals(problem);
  if (state.verdict(problem.signals.units(everything)) != Verdict::unrealizable)
    return std::nullopt;
  return everything;
}

}  // namespace

std::optional<problem::Explanation> explain(SearchState& state, const problem::Solver& solver,
                                            const SearchOptions& options,
                                            runtime::Seconds allowance) {
  const problem::Problem& problem = state.problem();
  if (problem.secrets.empty() && !problem.window) return problem::Explanation{.minimal = true};
  std::optional<problem::Explanation> explanation;
  problem::SearchOutcome dearer;
  const auto find_cause = [&] {
    if (const auto hidden = refute_any_budget(state, solver, options, dearer)) {
      find_conflicting_secrets(problem, solver, *hidden, explanation);
    }
  };
  runtime::report("stage", "explaining");
  runtime::improve_for(allowance, find_cause);

  if (dearer.result.verdict == Verdict::realizable) {
    return problem::Explanation{problem::Cause::budget, {}, dearer.choice, dearer.optimal};
  }
  if (const auto& best = state.best()) {
    return problem::Explanation{
        problem::Cause::budget, {}, state.whole(*best), state.best_is_optimal()};
  }
  return explanation;
}

}  // namespace veil::hiding
