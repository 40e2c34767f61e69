#pragma once

#include "driver/synthesizer.hpp"

namespace veil::driver {

/// If the machine of a won search breaks the assumptions itself, or lets no run satisfy the
/// specification's premise, looks for one that does not and hides the same signals. That may take
/// as long as the search did, or a second. Where there is none, the machine stays.
void prefer_good_faith(const problem::Problem& problem, const SynthesisOptions& options,
                       runtime::Seconds time_to_decide, problem::SearchOutcome& outcome);

}  // namespace veil::driver
