#include "driver/statistics.hpp"

#include <string>

namespace veil::driver {

base::Stats statistics_of(const runtime::Progress& progress) {
  static const std::map<std::string, std::string> keys{
      {"reading", "read_seconds"},          {"simplifying", "simplification_seconds"},
      {"translating", "automata_seconds"},  {"determinizing", "determinization_seconds"},
      {"exploring", "exploration_seconds"}, {"solving", "game_seconds"},
      {"extracting", "machine_seconds"},    {"verifying", "verify_seconds"}};
  base::Stats stats = progress.sizes;
  for (const auto& [stage, seconds] : progress.seconds_by_stage) {
    const auto key = keys.find(stage);
    if (seconds > 0) stats[key != keys.end() ? key->second : "other_seconds"] += seconds;
  }
  return stats;
}

}  // namespace veil::driver
