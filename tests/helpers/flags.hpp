#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/problem/keys/table.hpp"
#include "io/problem/request.hpp"

namespace veil::test {

/// Long flags with their values. A switch has an empty one.
using Flags = std::vector<std::pair<const char*, std::string>>;

inline io::ProblemRequest request(const Flags& flags, std::optional<io::Input> problem = {}) {
  io::ProblemRequest request{std::move(problem)};
  for (const auto& [flag, value] : flags) io::key_named(flag).apply_flag(request.overrides, value);
  return request;
}

}  // namespace veil::test
