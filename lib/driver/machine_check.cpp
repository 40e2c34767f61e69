#include "driver/machine_check.hpp"

#include "check/counter_strategy.hpp"
#include "check/independence.hpp"
#include "check/judge.hpp"
#include "check/ranges.hpp"
#include "driver/quantities.hpp"
#include "driver/refutation.hpp"
#include "driver/solvers.hpp"
#include "explain/caveats.hpp"
#include "explain/refutable.hpp"
#include "hiding/sets/search_state.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/stopped.hpp"
#include "support/text/error.hpp"

namespace veil::driver {
namespace {

using problem::Privacy;
using problem::Problem;

/// The set that the certificates speak of, if the problem allows it.
ltl::SignalSet certified_set(const Problem& problem, const io::LoadedMachine& machine) {
  for (const ltl::Signal signal : machine.certified) {
    if (problem.signals[signal].cost) continue;
    throw text::InputError("the machine has certificates for \"" + problem.name_of(signal) +
                           "\", which cannot be hidden");
  }
  if (problem.budget && problem.cost_of(machine.certified) > *problem.budget) {
    throw text::InputError("the signals that the machine has certificates for exceed the budget");
  }
  return machine.certified;
}

/// The machine as a solver, which also asks that its bounds on posteriors are proved.
problem::Solver solver_of(const Problem& whole, const Problem& part,
                          const machine::Controller& controller) {
  problem::Solver never_knows = check::make_solver(part, controller);
  if (!whole.bounds_posteriors()) return never_knows;
  return [&whole, &controller, never_knows](const problem::Query& query) {
    problem::Result result = never_knows(query);
    if (result.verdict != problem::Verdict::realizable) return result;
    problem::Judgement judgement;
    const auto doubt =
        judge_figures(whole, figures_of(whole, controller, query.hidden, {}), judgement);
    if (!judgement.guessed.empty()) return problem::Result{problem::Verdict::unrealizable};
    return doubt ? problem::Result{problem::Verdict::unknown, *doubt} : result;
  };
}

/// A bound that is neither proved nor refuted leaves no verdict, unless something else is violated.
/// A run on which she is sure refutes it too.
void settle(const Problem& whole, const std::string& doubt, problem::MachineCheck& review) {
  for (std::size_t k = 0; k < whole.secrets.size() && review.judgement.holds(); ++k) {
    if (whole.secrets[k].max_posterior.value_or(1) == 1) continue;
    review.judgement.leaks[k] = check::Judge(whole, review.controller).leak(k, review.hidden);
  }
  if (review.judgement.holds()) throw runtime::Stopped(doubt);
}

/// The specification is judged first, so that a search which is stopped still gives a verdict.
void search_and_judge(const Problem& whole, hiding::SearchOptions options,
                      problem::MachineCheck& review) {
  const Problem problem = qualitative_part(whole);
  // The shortcuts of the usual search reason about "never knows".
  if (whole.bounds_posteriors()) {
    options.strategy = hiding::Algorithm::exhaustive;
    options.explain = false;
  }
  const machine::Controller& controller = review.controller;
  Problem open = problem;
  open.secrets.clear();
  review.judgement = check::judge(open, controller, {}, Privacy::plain);
  review.judgement.leaks.resize(problem.secrets.size());

  const problem::SearchOutcome& outcome =
      review.search.emplace(hiding::search(whole, solver_of(whole, problem, controller), options));
  if (outcome.result.verdict == problem::Verdict::unknown) {
    throw runtime::Stopped(outcome.result.reason);
  }
  if (outcome.result.verdict == problem::Verdict::realizable) {
    review.hidden = outcome.choice.hidden;
  } else {
    // The leak that remains with everything hidden says most. If there is none, the budget is to
    // blame, and every set within it shows one.
    review.hidden = hiding::hideable_signals(problem);
    problem::Judgement judgement = check::judge(problem, controller, review.hidden, Privacy::plain);
    if (!judgement.has_leak() && (problem.budget || !whole.bounds_posteriors())) {
      review.hidden.clear();
      judgement = check::judge(problem, controller, review.hidden, Privacy::plain);
    }
    review.judgement.leaks = std::move(judgement.leaks);
  }
  base::accumulate(review.judgement.stats, outcome.result.stats);
}

void add_caveats(const Problem& problem, const io::LoadedMachine& machine,
                 const explain::Allowance& allowance, problem::MachineCheck& review) {
  std::vector<std::optional<problem::Leak>>& leaks = review.judgement.leaks;
  if (review.judgement.has_leak()) {
    allowance.spend_on({[&] {
      for (std::size_t secret = 0; secret < leaks.size(); ++secret) {
        auto& leak = leaks[secret];
        if (leak) explain::add_known_at(problem, review.controller, secret, review.hidden, *leak);
      }
    }});
  }
  explain::Promise promise{review.controller, review.hidden, {}, !review.judgement.violation};
  for (std::size_t secret = 0; secret < leaks.size(); ++secret) {
    if (!leaks[secret] && !base::contains(review.judgement.undecided, secret))
      promise.kept.push_back(secret);
  }
  review.caveats = explain::caveats_of(problem, promise, allowance);
  for (const std::string& doubt : machine.warnings) {
    review.caveats.warnings.push_back({problem::Warning::Kind::foreign_circuit, doubt});
  }
  if (auto warning = explain::other_hidden_set(problem, machine.hidden, review.hidden)) {
    review.caveats.warnings.insert(review.caveats.warnings.begin(), std::move(*warning));
  }
}

}  // namespace

problem::MachineCheck check_machine(const Problem& whole, const io::LoadedMachine& machine,
                                    Privacy privacy, hiding::SearchOptions options,
                                    const check::Measurement& measurement) {
  require_defined(whole, privacy);
  if (check::reads_unobservable(whole, machine.controller)) {
    throw text::InputError(
        "the machine's outputs depend on an input that the problem makes unobservable");
  }
  const Problem problem = qualitative_part(whole);
  runtime::Stopwatch stopwatch;
  options.want = problem::Want::verdict;
  problem::MachineCheck review{privacy, machine.controller, machine.leaves_outputs_free};
  if (!problem.hidden && !problem.secrets.empty() && privacy == Privacy::plain) {
    search_and_judge(whole, options, review);
  } else {
    review.hidden = problem.hidden ? *problem.hidden : certified_set(problem, machine);
    review.judgement = check::judge(problem, review.controller, review.hidden, privacy);
  }
  if (problem::Judgement& judgement = review.judgement; !judgement.violation) {
    judgement.violation = check::range_violation(problem, review.controller);
    judgement.leaves_range = judgement.violation.has_value();
  }
  const runtime::Seconds time_to_judge(stopwatch.lap());
  review.figures = figures_of(whole, review.controller, review.hidden, measurement);
  if (const auto doubt = judge_figures(whole, review.figures, review.judgement))
    settle(whole, *doubt, review);
  add_caveats(problem, machine, explain::allowance_for_caveats(time_to_judge), review);
  return review;
}

problem::CounterCheck check_counter_strategy(const Problem& problem,
                                             const io::LoadedMachine& strategy, Privacy privacy) {
  require_defined(problem, privacy);
  if (!has_counter_strategies(problem) || has_quantities(problem)) {
    throw text::InputError(
        "a counter-strategy is not judged against a bound on a posterior, an average, a credit, "
        "independence or unobservable inputs");
  }
  problem::CounterCheck review{privacy, strategy.controller, explain::set_to_beat(problem)};
  runtime::Stopwatch stopwatch;
  if (auto lost = check::lost_play(explain::with_machine_unknown(problem), strategy.controller,
                                   problem::query_for(problem, review.hidden), privacy)) {
    review.judgement = {std::move(lost->play), lost->breaks_assumptions};
  }
  review.judgement.stats["check_seconds"] = stopwatch.lap();
  review.caveats = explain::caveats_of(problem);
  if (auto warning = explain::other_hidden_set(problem, strategy.hidden, review.hidden)) {
    review.caveats.warnings.push_back(std::move(*warning));
  }
  return review;
}

}  // namespace veil::driver
