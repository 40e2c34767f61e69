#pragma once

#include "driver/synthesizer.hpp"

/// The evidence for an unrealizable verdict. It is sought after the verdict, which is thus never
/// lost to it.
namespace veil::driver {

/// Finds the counter-strategy and has it judged, as far as the options ask for either, or says why
/// not. `solver` is the one that gave the verdict. Returns why the verdict must be withdrawn, if it
/// must: the judge rejects the strategy, or a machine was found instead.
std::optional<std::string> add_counter_strategy(const problem::Problem& problem,
                                                const SynthesisOptions& options,
                                                const problem::Solver& solver,
                                                problem::Synthesis& synthesis);

}  // namespace veil::driver
