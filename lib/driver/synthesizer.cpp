#include "driver/synthesizer.hpp"

#include <limits>
#include <optional>
#include <tuple>
#include <utility>

#include "check/judge.hpp"
#include "driver/explanation.hpp"
#include "driver/good_faith.hpp"
#include "driver/grace_period.hpp"
#include "driver/quantities.hpp"
#include "driver/refutation.hpp"
#include "driver/solvers.hpp"
#include "driver/statistics.hpp"
#include "driver/verify.hpp"
#include "explain/caveats.hpp"
#include "guard/guard.hpp"
#include "guard/ranges.hpp"
#include "hiding/sets/search_state.hpp"
#include "io/problem/load.hpp"
#include "portfolio/stages.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"
#include "support/tasks/task_group.hpp"
#include "support/text/error.hpp"

namespace veil::driver {
namespace {

using problem::Privacy;
using problem::Verdict;

/// How long the best machine of a stopped search may take to verify.
constexpr runtime::Seconds verification_grace_period{0.4};

void withdraw(problem::Synthesis& synthesis, std::string reason) {
  problem::Result& result = synthesis.outcome.result;
  result = {Verdict::unknown, std::move(reason), std::nullopt, std::move(result.stats)};
  synthesis.smallest.reset();
  synthesis.figures = {};
  synthesis.outcome.explanation.reset();
}

/// The kind of privacy to decide. It refuses a kind that the user chose and that the problem does
/// not define.
Privacy question_for(const problem::Problem& problem, const SynthesisOptions& options) {
  if (!problem.window && !problem.bounds_posteriors() && !problem.asks_independence())
    return options.settings.privacy;
  if (!options.privacy_is_default) require_defined(problem, options.settings.privacy);
  return Privacy::plain;
}

void shrink(problem::Problem problem, const SynthesisOptions& options,
            problem::Synthesis& synthesis) {
  const problem::Choice& choice = synthesis.outcome.choice;
  problem::Result& result = synthesis.outcome.result;
  if (problem.window) problem.budget = choice.cost;
  runtime::Stopwatch stopwatch;
  auto [machine, proved] = bounded::smallest(problem, bounded_options(options), choice.hidden,
                                             result.controller->listed());
  result.controller = std::move(machine);
  synthesis.smallest = proved;
  result.stats["smallest_seconds"] = stopwatch.lap();
}

void verify(const problem::Problem& problem, problem::Synthesis& synthesis) {
  const problem::SearchOutcome& outcome = synthesis.outcome;
  const auto find_fault = [&] {
    return fault_of(problem, *outcome.result.controller, outcome.choice, synthesis.privacy,
                    synthesis.max_states);
  };
  runtime::report("stage", "verifying");
  runtime::Stopwatch stopwatch;
  try {
    const auto fault = runtime::should_stop()
                           ? in_grace_period(verification_grace_period, find_fault)
                           : find_fault();
    synthesis.verified = !fault;
    if (fault) withdraw(synthesis, "internal error: the machine " + *fault);
  } catch (const runtime::Stopped& stop) {
    withdraw(synthesis, std::string(stop.what()) + " before the machine was verified");
  }
  synthesis.outcome.result.stats["verify_seconds"] = stopwatch.lap();
}

/// A search also asks about fewer secrets, and about sets and budgets that it cannot afford.
bool is_whole_problem(const problem::Problem& problem, const problem::Query& query) {
  if (query.secrets.size() != problem.secrets.size()) return false;
  if (!problem.budget) return true;
  if (problem.window) return query.budget && *query.budget <= *problem.budget;
  return problem.cost_of(query.hidden) <= *problem.budget;
}

/// A machine that replaces the one from the search may spend more or less on masks.
void recount_masks(const problem::Problem& problem, problem::SearchOutcome& outcome) {
  if (!problem.window || !outcome.result.controller) return;
  outcome.choice.cost =
      outside_run([&] { return check::Judge(problem, *outcome.result.controller).window_cost(); });
  outcome.optimal = outcome.choice.cost <= outcome.lower_bound;
}

/// Without a verdict there are no statistics of a result, so those reached so far take their place.
void note_limit(problem::Synthesis& synthesis) {
  const auto progress = runtime::progress_at_stop();
  if (!progress) return;
  synthesis.stage_at_limit = progress->stage;
  if (synthesis.verdict() == Verdict::unknown)
    synthesis.outcome.result.stats.merge(statistics_of(*progress));
}

/// An objective that Veil did not decide is the one that people want to give to another tool.
void keep_open_objective(const problem::Problem& problem, problem::Synthesis& synthesis) {
  if ((!problem.hidden && !problem.secrets.empty()) || (problem.window && !problem.budget) ||
      problem.greatest_knowledge() == problem::Knowledge::transducer ||
      problem.asks_independence()) {
    return;
  }
  const auto objective_of = synthesis.privacy == Privacy::plain ? objective::plain_objective
                                                                : objective::certified_objective;
  const problem::Query query = query_for(problem, problem.hidden.value_or(ltl::SignalSet{}));
  outside_run([&] { portfolio::keep(synthesis.outcome.result, objective_of(problem, query)); });
}

void add_caveats(const problem::Problem& problem, const explain::Allowance& allowance,
                 problem::Synthesis& synthesis) {
  const problem::SearchOutcome& outcome = synthesis.outcome;
  if (synthesis.verdict() != Verdict::realizable || !outcome.result.controller) return;
  const explain::Promise promise{*outcome.result.controller, outcome.choice.hidden,
                                 problem::query_for(problem, {}).secrets};
  synthesis.caveats = explain::caveats_of(problem, promise, allowance);
}

}  // namespace

void SynthesisOptions::ask_for(Wanted wanted, bool with_counter_strategy) {
  search.want = smallest || wanted == Wanted::machine ? problem::Want::machine
                : verify || wanted == Wanted::circuit ? problem::Want::circuit
                                                      : problem::Want::verdict;
  search.explain = warn = wanted != Wanted::verdict;
  if (!with_counter_strategy) return;
  counter_strategy = wanted == Wanted::circuit ? problem::Form::any : problem::Form::listed;
}

Synthesizer::Synthesizer(problem::Problem problem, SynthesisOptions options)
    : whole_(std::move(problem)), problem_(qualitative_part(whole_)), options_(std::move(options)) {
  options_.settings.privacy = question_for(whole_, options_);
  require_solvable(whole_, options_);
  // An explanation needs counter-strategies, and searches that know neither energy nor unobservable
  // inputs nor independence.
  if (!has_counter_strategies(whole_)) options_.search.explain = false;
  if (!whole_.unobservable.empty()) options_.search.strategy = hiding::Algorithm::exhaustive;
  if (whole_.running_cost && whole_.running_cost->is_of_masks) {
    problem_.budget = std::numeric_limits<problem::Cost>::max();
  }
  const bool is_measured = options_.measurement.posteriors || options_.measurement.horizon;
  // Only a machine shows whether it wins by breaking the assumptions.
  const bool may_be_vacuous = explain::can_defeat_assumptions(whole_);
  options_.warn = options_.warn || may_be_vacuous;
  if ((is_measured || may_be_vacuous) && options_.search.want == problem::Want::verdict)
    options_.search.want = problem::Want::circuit;
  if (options_.settings.privacy == Privacy::certified) {
    if (problem_.hidden) io::require_certificate_names(problem_, *problem_.hidden);
    // Signals are numbered on first use, and a machine's outputs should not depend on a race.
    const ltl::SignalSet hidden =
        problem_.hidden ? *problem_.hidden : hiding::relevant_signals(problem_);
    for (std::size_t k = 0; k < problem_.secrets.size(); ++k)
      std::ignore = problem_.certificates(k, hidden);
  }
  options_.search.synthesis = options_.settings;
  solver_ = make_solver(problem_, options_, [this](const problem::Query& query) {
    if (is_whole_problem(problem_, query)) coins_would_help_ = true;
  });
  solver_ = with_minimizer(whole_, options_, std::move(solver_));
}

problem::Synthesis Synthesizer::run() {
  problem::Synthesis synthesis = decide();
  examine(synthesis);
  return synthesis;
}

problem::Synthesis Synthesizer::decide() {
  runtime::Stopwatch stopwatch;
  problem::Synthesis synthesis{options_.settings.privacy,
                               hiding::search(problem_, solver_, options_.search),
                               options_.max_states};
  if (synthesis.verdict() == Verdict::unknown && runtime::has_lacked_memory() &&
      !runtime::should_stop()) {
    synthesis.outcome.result.reason = "out of memory";
  }
  synthesis.coins_would_help = coins_would_help_ && synthesis.verdict() != Verdict::realizable;
  is_qualitatively_realizable_ = synthesis.verdict() == Verdict::realizable;
  if (is_qualitatively_realizable_ && has_quantities(whole_)) {
    meet_quantities(whole_, options_, synthesis);
    recount_masks(problem_, synthesis.outcome);
  } else if (is_qualitatively_realizable_ && options_.warn && synthesis.outcome.result.controller) {
    prefer_good_faith(problem_, options_, stopwatch.elapsed(), synthesis.outcome);
  }
  if (synthesis.outcome.result.controller) {
    if (synthesis.privacy == Privacy::certified) {
      io::require_certificate_names(problem_, synthesis.outcome.choice.hidden);
    }
    if (options_.smallest) {
      shrink(problem_, options_, synthesis);
      recount_masks(problem_, synthesis.outcome);
    }
    auto& controller = synthesis.outcome.result.controller;
    controller = outside_run([&] { return guard::within_ranges(whole_, std::move(*controller)); });
    if (options_.verify) verify(problem_, synthesis);
  }
  note_limit(synthesis);
  if (options_.settings.keeps_stages && synthesis.verdict() == Verdict::unknown)
    keep_open_objective(problem_, synthesis);
  time_to_decide_ = runtime::Seconds(stopwatch.lap());
  return synthesis;
}

void Synthesizer::examine(problem::Synthesis& synthesis) const {
  const auto& controller = synthesis.outcome.result.controller;
  if (controller && !has_quantities(whole_)) {
    synthesis.figures =
        figures_of(whole_, *controller, synthesis.outcome.choice.hidden, options_.measurement);
  }
  if (synthesis.verdict() == Verdict::unrealizable &&
      (is_qualitatively_realizable_ || !has_counter_strategies(whole_))) {
    const std::string reason = "no counter-strategy is sought for this kind of problem";
    if (options_.counter_strategy != problem::Form::none) synthesis.no_counter_strategy = reason;
    if (options_.verify) synthesis.unverified = reason;
  } else if (synthesis.verdict() == Verdict::unrealizable) {
    if (const auto fault = add_counter_strategy(problem_, options_, solver_, synthesis)) {
      withdraw(synthesis, "internal error: " + *fault);
    } else if (options_.search.explain || options_.counter_strategy != problem::Form::none) {
      explain_refutation(problem_, options_, time_to_decide_, synthesis);
    }
  }
  synthesis.caveats = explain::caveats_of(problem_);
  if (options_.warn)
    add_caveats(problem_, explain::allowance_for_caveats(time_to_decide_), synthesis);
  if (auto warning = explain::large_code(synthesis.code_bytes.value_or(0))) {
    synthesis.caveats.warnings.push_back(std::move(*warning));
  }
  if (options_.describes_guard && controller && synthesis.verdict() == Verdict::realizable) {
    explain::allowance_for_caveats(time_to_decide_).spend_on({[&] {
      const auto guard = guard::guard_of(whole_, guard::Inputs::in_range);
      if (guard) synthesis.vigilance = guard->vigilance;
    }});
  }
  if (options_.search.explain && synthesis.verdict() == Verdict::realizable &&
      !has_quantities(whole_)) {
    compare_with_fixed_set(problem_, options_, time_to_decide_, synthesis);
  }
}

}  // namespace veil::driver
