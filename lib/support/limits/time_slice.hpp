#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "support/limits/run.hpp"

namespace veil::runtime {

/// Runs the tasks side by side, and tells whether all ended before `time` was over on the run's
/// clock. After that their checkpoints throw Stopped. Throws Stopped if the caller itself should
/// end.
bool all_end_within(std::optional<Seconds> time, const std::vector<std::function<void()>>& tasks);

/// The same for one task.
inline bool ends_within(std::optional<Seconds> time, const std::function<void()>& work) {
  return all_end_within(time, {work});
}

/// The same for work that only improves an answer, which stands whichever limit ends the work.
void improve_for(std::optional<Seconds> time, const std::function<void()>& work);

}  // namespace veil::runtime
