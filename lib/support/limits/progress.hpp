#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "support/base/stats.hpp"

namespace veil::runtime {

/// How far a run has come. Where tasks run side by side, it describes the one that has had the most
/// time on a core, together with the tasks that started it.
struct Progress {
  std::string stage;
  /// Remarks for people, such as ("cost at most", "3").
  std::map<std::string, std::string> notes;
  /// Under the keys of the statistics, such as "ucw_states" and "k".
  base::Stats sizes;
  /// The time on a core, by the run's clock.
  std::map<std::string, double> seconds_by_stage;
};

/// Publishes a note on the calling task, or under the key "stage" the stage that it enters. It
/// takes a lock, so keep it out of inner loops.
void report(std::string_view key, std::string value);

/// Likewise for a size that the task has reached.
void report_size(std::string_view key, std::size_t size);

/// For each state that the construction of an automaton takes up, by its number. It is cheap, since
/// it publishes only every so often.
inline void report_growth(std::size_t state) {
  constexpr std::size_t states_per_report = 64;
  if (state % states_per_report == states_per_report - 1) report_size("states_built", state + 1);
}

/// The progress at the moment when the current run was stopped, if it was.
[[nodiscard]] std::optional<Progress> progress_at_stop();

/// For a reproducible run, whose clock shows work: each key such as "game_seconds" becomes one such
/// as "game_work".
[[nodiscard]] base::Stats in_work(const base::Stats& stats);

}  // namespace veil::runtime
