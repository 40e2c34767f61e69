#pragma once

#include <map>
#include <string>

namespace veil::base {

/// Sizes and times by stage, under keys such as "ucw_states" and "game_seconds".
using Stats = std::map<std::string, double>;

/// Adds the statistics of a further stage of the same computation.
void accumulate(Stats& total, const Stats& part);

/// The sum of the times.
[[nodiscard]] double seconds_in(const Stats& stats);

}  // namespace veil::base
