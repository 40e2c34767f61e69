#pragma once

#include "driver/synthesizer.hpp"

/// What helps a user to act on a verdict. Each takes at most as long again as the verdict did, or a
/// second if that is more, and adds only what it has proved by then.
namespace veil::driver {

/// For an unrealizable problem: whether coins would help, a core and a story. They share their time
/// with the search's explanation, but if a counter-strategy is asked for, the core has no limit.
void explain_refutation(const problem::Problem& problem, const SynthesisOptions& options,
                        runtime::Seconds time_to_decide, problem::Synthesis& synthesis);

/// For a realizable problem with a window: what it would cost to mask the same signals throughout.
void compare_with_fixed_set(const problem::Problem& problem, const SynthesisOptions& options,
                            runtime::Seconds time_to_decide, problem::Synthesis& synthesis);

}  // namespace veil::driver
