#pragma once

#include <chrono>
#include <cstdint>
#include <utility>

namespace veil::runtime {

using Seconds = std::chrono::duration<double>;

/// Work is counted by the algorithms themselves, so it is the same on every machine and in every
/// run. A unit is meant to take about a nanosecond.
using Work = std::uint64_t;
inline constexpr double work_per_second = 1e9;

/// Whether the current run is reproducible: see Limits::reproducible.
[[nodiscard]] bool is_reproducible();

/// The clock of the current run, from an arbitrary origin. In a reproducible run it shows the work
/// done so far. Whatever can change an answer must go by this clock and by no other.
[[nodiscard]] Seconds now();

/// Advances the clock of a reproducible run. Each checkpoint counts a little work by itself, so
/// this is for code that does much more than that between two checkpoints. It never throws.
void count_work(Work work);

/// Measures on the clock of the current run.
class Stopwatch {
 public:
  /// The seconds since the start or the last lap.
  double lap() {
    const Seconds last = std::exchange(start_, now());
    return (start_ - last).count();
  }
  [[nodiscard]] Seconds elapsed() const { return now() - start_; }

 private:
  Seconds start_ = now();
};

}  // namespace veil::runtime
