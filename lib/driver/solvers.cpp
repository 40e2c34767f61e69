#include "driver/solvers.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "solvers/average/budget_solver.hpp"
#include "solvers/dpw/solver.hpp"
#include "solvers/independence/solver.hpp"
#include "solvers/knowledge/solver.hpp"
#include "solvers/safraless/solver.hpp"
#include "support/base/sorted.hpp"
#include "support/text/error.hpp"

namespace veil::driver {

namespace {

/// If the observer sees all outputs, independence means that the machine cannot read those inputs.
/// This is that simpler problem, or nothing if some output is hidden.
std::optional<problem::Problem> blinded(problem::Problem problem) {
  for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
    const ltl::SignalSet& inputs = problem.secrets[k].independent_of;
    const ltl::SignalSet unseen = problem.observer_of(k, problem.hidden.value()).hidden;
    if (!inputs.empty() && !base::set_intersection(unseen, problem.outputs()).empty())
      return std::nullopt;
    problem.unobservable = base::set_union(problem.unobservable, inputs);
  }
  return problem;
}

/// A pipeline that leaves out the secrets that ask for independence.
problem::Solver without_independence(problem::Problem problem, const SynthesisOptions& options) {
  const auto kept = std::make_shared<const problem::Problem>(std::move(problem));
  return [kept, solve = make_pipeline(*kept, options)](problem::Query query) {
    std::erase_if(query.secrets,
                  [&](std::size_t k) { return !kept->secrets[k].is_about_knowing(); });
    return solve(query);
  };
}

problem::Solver make_independence_solver(const problem::Problem& problem,
                                         const SynthesisOptions& options) {
  if (auto simpler = blinded(problem)) return without_independence(std::move(*simpler), options);
  return [solve = independence::make_solver(problem),
          relax = without_independence(problem, options)](problem::Query query) {
    problem::Result result = solve(query);
    if (result.verdict != problem::Verdict::unknown) return result;
    // The game on situations cannot refute liveness, but the problem may fail without these
    // secrets.
    query.want = problem::Want::verdict;
    problem::Result relaxed = relax(query);
    if (relaxed.verdict == problem::Verdict::unrealizable) return relaxed;
    return result;
  };
}

}  // namespace

void require_defined(const problem::Problem& problem, problem::Privacy privacy) {
  if (problem.window && privacy == problem::Privacy::certified) {
    throw text::InputError(
        "certified privacy is not defined for a problem with a window; ask with --privacy plain");
  }
  if (problem.asks_independence() && privacy == problem::Privacy::certified) {
    throw text::InputError(
        "certified privacy is not defined with 'independent_of'; ask with --privacy plain");
  }
  if (problem.bounds_posteriors() && privacy == problem::Privacy::certified) {
    throw text::InputError(
        "certified privacy is not defined with 'max_posterior'; ask with --privacy plain");
  }
}

void require_solvable(const problem::Problem& problem, const SynthesisOptions& options) {
  const bool has_numbers = problem.bounds_posteriors() || problem.running_cost;
  const bool has_size = options.max_states || options.smallest;
  if (has_numbers && has_size) {
    throw text::InputError(
        "a bound on states goes with neither 'max_posterior' nor an average cost");
  }
  if (problem.unobservable.empty() && !problem.asks_independence()) return;
  const bool is_known = std::ranges::any_of(problem.secrets, [&](const problem::Secret& secret) {
    return secret.is_about_knowing() &&
           problem.observers[secret.observer].knows == problem::Knowledge::transducer;
  });
  if (has_numbers || has_size || is_known || problem.window) {
    throw text::InputError(
        "synthesis with 'unobservable' or 'independent_of' takes no bound on states, no window, no "
        "average cost, and no other secret from an observer who knows the transducer");
  }
  if (problem.asks_independence() && !blinded(problem) &&
      (problem.semantics == problem::Semantics::moore || !problem.unobservable.empty())) {
    throw text::InputError(
        "with hidden outputs, synthesis for 'independent_of' needs Mealy semantics and no "
        "unobservable inputs");
  }
}

bool has_counter_strategies(const problem::Problem& problem) {
  return !problem.income && problem.unobservable.empty() && !problem.asks_independence();
}

bounded::SizeOptions bounded_options(const SynthesisOptions& options) {
  return {options.max_states, options.counting, options.settings.privacy,
          options.pipeline == Pipeline::exact ? bounded::Route::exact : bounded::Route::safraless};
}

problem::Solver make_pipeline(const problem::Problem& problem, const SynthesisOptions& options) {
  problem::Solver solve = options.pipeline == Pipeline::exact
                              ? dpw::make_solver(problem, options.settings)
                              : safraless::make_solver(problem, options.settings);
  if (problem.unobservable.empty())
    return average::with_budget_solver(problem, options.settings, std::move(solve));
  // The game lacks the unobservable inputs, but a machine for the problem has them.
  return [solve = std::move(solve), unread = problem.unobservable](const problem::Query& query) {
    problem::Result result = solve(query);
    if (result.controller) result.controller->add_inputs(unread);
    return result;
  };
}

problem::Solver make_solver(const problem::Problem& problem, const SynthesisOptions& options,
                            const std::function<void(const problem::Query&)>& when_coins_help) {
  if (problem.asks_independence()) return make_independence_solver(problem, options);
  const auto pipeline = [options](const problem::Problem& posed) {
    return make_pipeline(posed, options);
  };
  const auto by_size = [options](const problem::Problem& posed) {
    // The user did not ask for a size, so states are counted in the way that lets a machine have
    // the fewest.
    bounded::SizeOptions any_shape = bounded_options(options);
    any_shape.counting = bounded::Counting::mealy;
    return bounded::make_solver(posed, any_shape);
  };
  const auto unbounded = [&](const problem::Problem& posed) {
    if (posed.greatest_knowledge() != problem::Knowledge::transducer) return pipeline(posed);
    if (options.max_states) return knowledge::make_solver(posed, {options.settings, pipeline});
    return knowledge::make_solver(posed, {options.settings, pipeline, by_size, when_coins_help});
  };
  return options.max_states ? bounded::make_solver(problem, bounded_options(options), unbounded)
                            : unbounded(problem);
}

}  // namespace veil::driver
