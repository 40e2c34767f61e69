#include "support/limits/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "support/os/cgroup.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace veil::runtime {
namespace {

std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

}  // namespace

std::size_t resident_bytes() {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  if (std::ifstream("/proc/self/statm") >> mapped >> resident) return resident * page_bytes();
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<std::size_t>(usage.ru_maxrss);
#else
  return static_cast<std::size_t>(usage.ru_maxrss) * 1024;
#endif
}

std::size_t installed_bytes() {
  const std::size_t physical = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  return std::min(physical, read_cgroup_limits().memory_bytes.value_or(physical));
}

std::optional<std::size_t> reservable_bytes() {
  rlim_t least = RLIM_INFINITY;
  for (const auto resource : {RLIMIT_DATA, RLIMIT_AS}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) least = std::min(least, limit.rlim_cur);
  }
  return least == RLIM_INFINITY ? std::nullopt : std::optional<std::size_t>(least);
}

void limit_allocator_reserves() {
#ifdef __GLIBC__
  constexpr std::size_t bytes_per_arena = std::size_t{64} << 20;  // what glibc reserves for each
  constexpr std::size_t max_arenas = 1024;                        // more than there are threads
  if (const auto limit = reservable_bytes()) {
    const std::size_t spare_bytes =
        *limit / 8;  // stacks may take half, and the work needs the rest
    const auto arenas = std::clamp<std::size_t>(spare_bytes / bytes_per_arena, 1, max_arenas);
    mallopt(M_ARENA_MAX, static_cast<int>(arenas));
  }
#endif
}

}  // namespace veil::runtime
