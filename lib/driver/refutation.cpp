#include "driver/refutation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "driver/solvers.hpp"
#include "driver/verify.hpp"
#include "explain/allowance.hpp"
#include "explain/refutable.hpp"
#include "hiding/sets/search_state.hpp"
#include "io/problem/load.hpp"

namespace veil::driver {
namespace {

using problem::Form;
using problem::Knowledge;
using problem::Problem;
using problem::Verdict;

/// Why a problem is unrealizable although some machine beats each strategy. Empty if it cannot be.
std::string no_single_strategy(const Problem& problem, const SynthesisOptions& options) {
  std::vector<std::string> causes;
  if (problem.budget && !problem.hidden && !problem.secrets.empty()) {
    causes.emplace_back("the budget");
  }
  if (options.max_states) causes.emplace_back("the bound on states");
  if (problem.greatest_knowledge() == Knowledge::transducer) {
    causes.emplace_back("the observer's knowledge of the machine");
  }
  if (causes.empty()) return {};
  return fmt::format("only {} refutes, so no single strategy beats every machine",
                     fmt::join(causes, " or "));
}

struct StrategySearch {
  std::optional<machine::Controller> strategy;
  std::string why_none;
};

StrategySearch find_strategy(const Problem& problem, const Problem& relaxed,
                             const SynthesisOptions& options, const problem::Solver& solver,
                             const problem::Query& query) {
  const bool is_relaxed =
      options.max_states || problem.greatest_knowledge() == Knowledge::transducer;
  problem::Result result;
  const auto interruption = explain::failure_of([&] {
    if (options.settings.privacy == problem::Privacy::certified) {
      io::require_certificate_names(problem, query.hidden);
    }
    result = is_relaxed ? make_pipeline(relaxed, options)(query) : solver(query);
  });
  if (result.verdict == Verdict::realizable) return {{}, no_single_strategy(problem, options)};
  if (result.verdict == Verdict::unknown) {
    return {{}, "no counter-strategy was found: " + interruption.value_or(result.reason)};
  }
  return {std::move(result.controller), "the argument that refutes it yields no counter-strategy"};
}

}  // namespace

std::optional<std::string> add_counter_strategy(const Problem& problem,
                                                const SynthesisOptions& options,
                                                const problem::Solver& solver,
                                                problem::Synthesis& synthesis) {
  const bool is_wanted = options.counter_strategy != Form::none;
  if (!is_wanted && !options.verify) return std::nullopt;
  problem::SearchOutcome& outcome = synthesis.outcome;
  const Problem relaxed = explain::with_machine_unknown(problem);
  const problem::Query query =
      problem::query_for(problem, explain::set_to_beat(problem),
                         {Form::none, is_wanted ? options.counter_strategy : Form::any});

  runtime::report("stage", "finding a counter-strategy");
  runtime::Stopwatch stopwatch;
  const bool is_over_budget = !problem.window && outcome.explanation &&
                              outcome.explanation->cause == problem::Cause::budget;
  const StrategySearch search = is_over_budget
                                    ? StrategySearch{{}, no_single_strategy(problem, options)}
                                    : find_strategy(problem, relaxed, options, solver, query);
  outcome.result.stats["counter_strategy_seconds"] = stopwatch.lap();
  if (!search.strategy && search.why_none.empty()) return "a second query found a machine";
  if (!search.strategy) {
    if (is_wanted) synthesis.no_counter_strategy = search.why_none;
    if (options.verify) synthesis.unverified = search.why_none;
    return std::nullopt;
  }
  if (is_wanted) {
    outcome.result.controller = search.strategy;
    outcome.choice.hidden = query.hidden;
  }
  if (!options.verify) return std::nullopt;

  runtime::report("stage", "verifying");
  std::optional<std::string> fault;
  const auto interruption = explain::failure_of([&] {
    fault = fault_of_counter_strategy(relaxed, *search.strategy, query, synthesis.privacy);
  });
  outcome.result.stats["verify_seconds"] = stopwatch.lap();
  if (interruption) synthesis.unverified = "the counter-strategy was not judged: " + *interruption;
  synthesis.verified = !interruption && !fault;
  return fault ? std::optional("the counter-strategy " + *fault) : std::nullopt;
}

}  // namespace veil::driver
