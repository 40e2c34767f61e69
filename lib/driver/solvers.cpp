#include "driver/solvers.hpp"

#include "solvers/dpw/solver.hpp"
#include "solvers/knowledge/solver.hpp"
#include "solvers/safraless/solver.hpp"
#include "support/text/error.hpp"

namespace veil::driver {

void require_defined(const problem::Problem& problem, problem::Privacy privacy) {
  if (problem.window && privacy == problem::Privacy::certified) {
    throw text::InputError(
        "certified privacy is not defined for a problem with a window; ask with --privacy plain");
  }
  if (problem.bounds_posteriors() && privacy == problem::Privacy::certified) {
    throw text::InputError(
        "certified privacy is not defined with 'max_posterior'; ask with --privacy plain");
  }
}

bounded::SizeOptions bounded_options(const SynthesisOptions& options) {
  return {options.max_states, options.counting, options.settings.privacy,
          options.pipeline == Pipeline::exact ? bounded::Route::exact : bounded::Route::safraless};
}

problem::Solver make_pipeline(const problem::Problem& problem, const SynthesisOptions& options) {
  return options.pipeline == Pipeline::exact ? dpw::make_solver(problem, options.settings)
                                             : safraless::make_solver(problem, options.settings);
}

problem::Solver make_solver(const problem::Problem& problem, const SynthesisOptions& options,
                            const std::function<void(const problem::Query&)>& when_coins_help) {
  const auto pipeline = [options](const problem::Problem& posed) {
    return make_pipeline(posed, options);
  };
  const auto by_size = [options](const problem::Problem& posed) {
    // Nobody asked for a size, and without labels on its states a machine needs fewer.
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
