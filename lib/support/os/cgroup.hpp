#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace veil::runtime {

/// What the control groups of Linux allow the process. Absent: they set no limit.
struct CgroupLimits {
  std::optional<std::size_t> memory_bytes;
  std::optional<unsigned> cores;  ///< the quota of processor time, rounded up
};

/// The tightest limits of the process's groups and of all their ancestors, in either version of the
/// interface. `root` goes before each path, so that a test can stand in for /proc and /sys.
CgroupLimits read_cgroup_limits(const std::string& root = "");

}  // namespace veil::runtime
