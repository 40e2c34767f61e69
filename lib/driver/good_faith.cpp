#include "driver/good_faith.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "check/judge.hpp"
#include "driver/solvers.hpp"
#include "explain/caveats.hpp"
#include "explain/good_faith.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "portfolio/schedule.hpp"

namespace veil::driver {
namespace {

using ltl::Formula;
using problem::Problem;

/// The problem whose machines also do a duty on every run, even on one that breaks the assumptions.
/// Observers know of the duty, so such a machine is private in the given problem too.
Problem with_duty(Problem problem, Formula duty) {
  problem.assumptions_in_range = problem.assumed() & duty;
  problem.assumptions = problem.assumptions | !duty;
  problem.spec = problem.spec & duty;
  problem.output_ranges = problem.output_ranges & duty;
  return problem;
}

class Replacement {
 public:
  Replacement(const Problem& problem, const SynthesisOptions& options,
              problem::SearchOutcome& outcome)
      : problem_(problem), options_(options), outcome_(outcome) {}

  [[nodiscard]] bool has_run_of(Formula expected) const {
    return has_run_of(expected, outcome_.result.controller.value());
  }

  /// Asks first that the machine never makes `expected` impossible. A machine can still starve an
  /// assumption of liveness, so it is then also asked to meet those whenever the inputs allow it.
  void seek_machine_for(Formula expected) {
    const Formula duty = explain::never_spoils(problem_, expected);
    if (explain::run_outside(problem_, outcome_.result.controller.value(), duty) &&
        !adopt(solve_with(duty)))
      return;
    if (has_run_of(expected)) return;
    auto helpful = solve_with(duty & met_if_possible(expected));
    if (helpful && has_run_of(expected, *helpful)) adopt(std::move(helpful));
  }

 private:
  [[nodiscard]] bool has_run_of(Formula expected, const machine::Controller& controller) const {
    return check::Judge(problem_, controller).find(expected).has_value();
  }

  /// The conjuncts that no run of the machine satisfies, or else all of them, hold if some outputs
  /// make them hold on the same inputs.
  [[nodiscard]] Formula met_if_possible(Formula expected) const {
    std::vector<Formula> starved = conjuncts(expected, ltl::Guards::boolean);
    std::erase_if(starved, [&](Formula conjunct) {
      return explain::run_outside(problem_, outcome_.result.controller.value(), !conjunct)
          .has_value();
    });
    const Formula wanted = starved.empty() ? expected : problem_.pool->all_of(starved);
    return implies(exists(problem_.controlled(), wanted & problem_.spec), wanted);
  }

  [[nodiscard]] std::optional<machine::Controller> solve_with(Formula duty) const {
    const Problem stronger = with_duty(problem_, duty);
    problem::Query query = query_for(stronger, outcome_.choice.hidden, options_.search.want);
    if (stronger.window) query.budget = outcome_.choice.cost;
    problem::Result result = make_solver(stronger, options_)(query);
    if (result.verdict != problem::Verdict::realizable) return std::nullopt;
    return std::move(result.controller);
  }

  bool adopt(std::optional<machine::Controller> controller) {
    if (!controller) return false;
    if (problem_.window) outcome_.choice.cost = check::Judge(problem_, *controller).window_cost();
    outcome_.result.controller = std::move(controller);
    return true;
  }

  const Problem& problem_;
  const SynthesisOptions& options_;
  problem::SearchOutcome& outcome_;
};

}  // namespace

void prefer_good_faith(const Problem& problem, const SynthesisOptions& options,
                       runtime::Seconds time_to_decide, problem::SearchOutcome& outcome) {
  Replacement replacement(problem, options, outcome);
  Formula expected = problem.assumed();
  // Most ordinary specifications have such a premise, and hardly any machine defeats it. So this
  // question gets only the least time that a warning does.
  if (const auto& premise = problem.premise;
      premise && explain::machine_can_affect(problem, premise->assumed)) {
    explain::allowance_for_caveats({}).spend_on({[&] {
      if (!replacement.has_run_of(premise->assumed)) expected = expected & premise->assumed;
    }});
  }
  if (!explain::machine_can_affect(problem, expected)) return;
  explain::Allowance(std::max(time_to_decide, portfolio::schedule::least_time_to_explain))
      .spend_on({[&] { replacement.seek_machine_for(expected); }});
}

}  // namespace veil::driver
