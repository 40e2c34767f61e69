#pragma once

#include <cstddef>
#include <optional>

namespace veil::runtime {

/// The memory that the process holds now; its peak where the system tells no more.
std::size_t resident_bytes();

/// Stops the current run, and throws Stopped, if so many more bytes would pass its limit on memory.
/// A table that doubles fills its new block sooner than the run's next look at the resident size.
void require_room_for(std::size_t bytes);

/// The memory of the machine, or what the control groups allow if that is less.
std::size_t installed_bytes();

/// What the process may reserve, touched or not, if `ulimit -d` or `-v` bounds that.
std::optional<std::size_t> reservable_bytes();

/// Keeps the allocator from spending such a bound on reserves for each thread. For programs only.
void limit_allocator_reserves();

}  // namespace veil::runtime
