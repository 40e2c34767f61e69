#pragma once

#include <chrono>

#include <optional>
#include <string>
#include <vector>

namespace veil::runtime {

/// What a program on the PATH prints for an input. Nothing if it is missing or fails, or if it
/// takes over `patience`; then it is killed, together with all that it started.
std::optional<std::string> subprocess_output(std::vector<std::string> command,
                                             const std::string& input,
                                             std::chrono::duration<double> patience);

}  // namespace veil::runtime
