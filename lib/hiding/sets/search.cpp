#include "hiding/sets/search.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "check/judge.hpp"
#include "hiding/budget/budget.hpp"
#include "hiding/explain.hpp"
#include "hiding/sets/exhaustive.hpp"
#include "hiding/sets/implicit.hpp"
#include "hiding/sets/search_state.hpp"
#include "portfolio/schedule.hpp"
#include "support/limits/interruption.hpp"
#include "support/limits/run.hpp"

namespace veil::hiding {
namespace {

using problem::Verdict;

/// There is nothing to choose: the set or the window's budget is given, or no secret needs a set.
problem::SearchOutcome solve_once(const problem::Problem& problem, const problem::Solver& solver,
                                  const SearchOptions& options) {
  problem::SearchOutcome outcome;
  outcome.choice.hidden = problem.hidden.value_or(ltl::SignalSet{});
  outcome.choice.cost =
      problem.window ? problem.budget.value() : problem.cost_of(outcome.choice.hidden);
  const auto interruption = runtime::interruption_of([&] {
    problem::Result result =
        solver(problem::query_for(problem, outcome.choice.hidden, options.want));
    // A machine may spend less than its budget allows.
    if (problem.window && result.verdict == Verdict::realizable && result.controller) {
      outcome.choice.cost = check::Judge(problem, *result.controller).window_cost();
    }
    outcome.result = std::move(result);
  });
  if (interruption) outcome.result.reason = *interruption;

  const bool works = outcome.result.verdict == Verdict::realizable;
  outcome.optimal = works && outcome.choice.cost == 0;
  if (options.goal == problem::Goal::all_minimal && !problem.hidden) {
    if (works) outcome.minimal_sets.push_back(outcome.choice);
    outcome.all_listed = outcome.result.verdict != Verdict::unknown;
  }
  return outcome;
}

problem::SearchOutcome choose_set(SearchState& state, const problem::Solver& solver,
                                  const SearchOptions& options) {
  bool complete = false;
  const auto interruption = runtime::interruption_of([&] {
    runtime::report("cost at least", "0");
    complete = options.strategy == Algorithm::exhaustive
                   ? search_exhaustively(state, solver, options.goal)
                   : search_implicitly(state, solver, options, state.problem().budget);
  });
  problem::SearchOutcome outcome = state.conclude(options.goal, complete);
  if (interruption && outcome.result.verdict == Verdict::unknown) {
    outcome.result.reason = *interruption;
  }
  return outcome;
}

problem::SearchOutcome choose_budget(const problem::Problem& problem, const problem::Solver& solver,
                                     const SearchOptions& options) {
  problem::SearchOutcome outcome;
  const auto interruption = runtime::interruption_of(
      [&] { search_least_budget(problem, solver, options.want, outcome); });
  if (interruption && outcome.result.verdict == Verdict::unknown) {
    outcome.result.reason = *interruption;
  }
  return outcome;
}

}  // namespace

problem::SearchOutcome search(const problem::Problem& problem, const problem::Solver& solver,
                              const SearchOptions& options) {
  runtime::Stopwatch stopwatch;
  SearchState state(problem, options.want.system);
  const bool chooses_budget = problem.window && !problem.budget;
  const bool chooses_set = !problem.window && !problem.hidden && !problem.secrets.empty();
  problem::SearchOutcome outcome = chooses_budget ? choose_budget(problem, solver, options)
                                   : chooses_set  ? choose_set(state, solver, options)
                                                  : solve_once(problem, solver, options);
  outcome.goal = options.goal;
  const runtime::Seconds elapsed(stopwatch.lap());
  if (chooses_budget || chooses_set) outcome.result.stats["search_seconds"] = elapsed.count();

  const runtime::Seconds allowance = std::max(portfolio::schedule::least_time_to_explain, elapsed);
  if (options.explain && outcome.result.verdict == Verdict::unrealizable) {
    outcome.explanation = explain(state, solver, options, allowance);
    outcome.result.stats["explain_seconds"] = stopwatch.lap();
  }
  return outcome;
}

}  // namespace veil::hiding
