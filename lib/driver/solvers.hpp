#pragma once

#include <functional>

#include "driver/synthesizer.hpp"

/// Which solver answers which question.
namespace veil::driver {

/// Throws text::InputError if the problem has no such notion of privacy.
void require_defined(const problem::Problem& problem, problem::Privacy privacy);

/// Throws text::InputError for a combination of keys and options that no solver takes.
void require_solvable(const problem::Problem& problem, const SynthesisOptions& options);

/// Whether an unrealizable problem can be refuted by one strategy that the judge can check.
bool has_counter_strategies(const problem::Problem& problem);

bounded::SizeOptions bounded_options(const SynthesisOptions& options);

/// The solver of the chosen pipeline, for machines of any size and observers who do not know them.
problem::Solver make_pipeline(const problem::Problem& problem, const SynthesisOptions& options);

/// The solver for all that the problem and the options ask. Any of its threads may call
/// `when_coins_help` once it is proved that a query would be realizable with coins.
problem::Solver make_solver(const problem::Problem& problem, const SynthesisOptions& options,
                            const std::function<void(const problem::Query&)>& when_coins_help = {});

}  // namespace veil::driver
