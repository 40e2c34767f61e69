#include "driver/explanation.hpp"

#include <algorithm>
#include <optional>

#include "driver/solvers.hpp"
#include "explain/allowance.hpp"
#include "explain/core.hpp"
#include "explain/story.hpp"
#include "hiding/budget/fixed_set.hpp"
#include "portfolio/schedule.hpp"

namespace veil::driver {
namespace {

using problem::Cause;
using problem::Problem;
using runtime::Seconds;

Seconds time_to_explain(Seconds time_to_decide) {
  return std::max(time_to_decide, portfolio::schedule::least_time_to_explain);
}

/// The search's own explanation is part of `time_to_decide`, and counts as time spent.
explain::Allowance remaining_allowance(const problem::Result& result, Seconds time_to_decide) {
  const auto entry = result.stats.find("explain_seconds");
  const Seconds spent(entry == result.stats.end() ? 0 : entry->second);
  return explain::Allowance(time_to_explain(time_to_decide - spent) - spent);
}

hiding::SolverFactory factory_for(const SynthesisOptions& options) {
  return [&options](const Problem& problem) { return make_solver(problem, options); };
}

bool is_realizable_with_coins(Problem problem, const SynthesisOptions& options) {
  problem.coins = true;
  hiding::SearchOptions search = options.search;
  search.goal = problem::Goal::cheapest;
  search.want = problem::Want::verdict;
  search.explain = false;
  return hiding::search(problem, make_solver(problem, options), search).result.verdict ==
         problem::Verdict::realizable;
}

bool may_need_coins(const Problem& problem, const problem::SearchOutcome& outcome) {
  return !problem.coins && problem.greatest_knowledge() == problem::Knowledge::transducer &&
         (!outcome.explanation || outcome.explanation->cause != Cause::specification);
}

/// What a core proves of the cause, where the search for that did not end in time.
std::optional<problem::Explanation> cause_in(const Problem& problem, const problem::Core& core) {
  if (core.secrets.empty()) return problem::Explanation{.minimal = true};
  const bool may_be_the_budget = problem.budget && (problem.window || !problem.hidden);
  if (may_be_the_budget) return std::nullopt;
  return problem::Explanation{Cause::secrets, core.secrets};
}

}  // namespace

void explain_refutation(const Problem& problem, const SynthesisOptions& options,
                        Seconds time_to_decide, problem::Synthesis& synthesis) {
  problem::SearchOutcome& outcome = synthesis.outcome;
  const bool is_patient = options.counter_strategy != problem::Form::none;
  explain::Allowance allowance = remaining_allowance(outcome.result, time_to_decide);
  runtime::report("stage", "explaining");
  runtime::Stopwatch stopwatch;
  if (!synthesis.coins_would_help && may_need_coins(problem, outcome)) {
    allowance.spend_on(
        {[&] { synthesis.coins_would_help = is_realizable_with_coins(problem, options); }});
  }
  explain::failure_of([&] {
    synthesis.core =
        explain::find_core(problem, factory_for(options), outcome.explanation,
                           is_patient ? std::nullopt : std::optional(allowance.left()));
  });
  outcome.result.stats["core_seconds"] = stopwatch.lap();
  if (!synthesis.core) return;
  const problem::Core& core = *synthesis.core;
  if (!outcome.explanation) outcome.explanation = cause_in(problem, core);

  if (is_patient) allowance = explain::Allowance(time_to_explain(time_to_decide));
  const auto pipelines = [&](const Problem& part, problem::Privacy privacy) {
    SynthesisOptions asked = options;
    asked.settings.privacy = privacy;
    return make_pipeline(part, asked);
  };
  allowance.spend_on({[&] {
    synthesis.story = explain::find_story(problem, pipelines, options.settings.privacy, core);
    if (synthesis.story) explain::add_failing_steps(problem, *synthesis.story);
  }});
  outcome.result.stats["story_seconds"] = stopwatch.lap();
}

void compare_with_fixed_set(const Problem& problem, const SynthesisOptions& options,
                            Seconds time_to_decide, problem::Synthesis& synthesis) {
  if (!problem.window || problem.secrets.empty()) return;
  runtime::report("stage", "comparing with fixed sets");
  explain::failure_of([&] {
    synthesis.fixed_set =
        hiding::cheapest_fixed_set(problem, factory_for(options), time_to_explain(time_to_decide));
  });
}

}  // namespace veil::driver
