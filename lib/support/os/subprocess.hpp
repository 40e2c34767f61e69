#pragma once

#include <optional>
#include <string>
#include <vector>

namespace veil::runtime {

/// What a program on the PATH prints for an input. Nothing if it is missing or fails.
std::optional<std::string> subprocess_output(std::vector<std::string> command,
                                             const std::string& input);

}  // namespace veil::runtime
