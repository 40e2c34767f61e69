#include "support/base/stats.hpp"

namespace veil::base {

void accumulate(Stats& total, const Stats& part) {
  for (const auto& [key, value] : part) total[key] += value;
}

double seconds_in(const Stats& stats) {
  double seconds = 0;
  for (const auto& [key, value] : stats) {
    if (key.ends_with("_seconds")) seconds += value;
  }
  return seconds;
}

}  // namespace veil::base
