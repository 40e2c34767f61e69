#pragma once

#include "support/base/stats.hpp"
#include "support/limits/progress.hpp"

namespace veil::driver {

/// The sizes and times of a run that has no result, under the keys that a result would have.
base::Stats statistics_of(const runtime::Progress& progress);

}  // namespace veil::driver
