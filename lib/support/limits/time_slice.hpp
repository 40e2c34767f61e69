#pragma once

#include <functional>
#include <optional>

#include "support/limits/run.hpp"

namespace veil::runtime {

/// Runs `work`, whose checkpoints throw Stopped once `time` is over, and tells whether it ended
/// before that. Throws Stopped if the caller itself should end.
bool ends_within(std::optional<Seconds> time, const std::function<void()>& work);

}  // namespace veil::runtime
