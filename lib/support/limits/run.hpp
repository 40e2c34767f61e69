#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "support/limits/clock.hpp"
#include "support/limits/progress.hpp"

namespace veil::runtime {

struct Limits {
  std::optional<Seconds> time;
  /// Bounds the resident size of the whole process. Absent: most of the machine's memory.
  std::optional<std::size_t> memory_bytes;
  /// 0: the cores available.
  unsigned threads = 0;
  /// The run's clock counts work in place of time, and its tasks take turns on one core. They then
  /// interleave in the same way each time, and so give the same answer unless the run is stopped.
  /// More cores would break that, since tasks share the numbering of formulas and several caches.
  bool reproducible = false;
  /// A bound on work, which also makes the run reproducible.
  std::optional<Work> work;
};

/// While a Run lives, its limits govern the thread that made it and all tasks started from there.
/// Runs on different threads are independent. Without a Run, work is unlimited.
class Run {
 public:
  explicit Run(const Limits& limits);
  ~Run();
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  /// Makes every later checkpoint throw. This and the methods below may be called from any thread.
  void stop(const std::string& reason);
  [[nodiscard]] std::optional<std::string> stop_reason() const;
  /// After a stop, it stays as it was at that moment.
  [[nodiscard]] Progress progress() const;
  /// How long the run has lasted on its own clock.
  [[nodiscard]] Seconds elapsed() const;
  /// How many bodies of parallel loops have run on another core than their caller's.
  [[nodiscard]] std::size_t bodies_run_by_helpers() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

class TaskScope;

/// While an OutsideRun lives, the thread that made it is outside any run. Only `time_left` and
/// `is_reproducible` still tell of the run that it left.
class OutsideRun {
 public:
  OutsideRun();
  ~OutsideRun();
  OutsideRun(const OutsideRun&) = delete;
  OutsideRun& operator=(const OutsideRun&) = delete;

 private:
  const TaskScope* left_;
  const TaskScope* left_before_;
};

/// Throws Stopped if this task should end, and lets other tasks have their turn on the core.
/// It costs a few instructions: call it in every loop that may be long, but never under a lock.
void checkpoint();

/// A checkpoint for callbacks that must not throw: true if the next checkpoint will. It counts no
/// work, so a loop that only waits may call it any number of times.
[[nodiscard]] bool should_stop();

/// How many tasks of the current run may compute at once.
[[nodiscard]] unsigned thread_count();

/// Until the time limit of the current run, if it has one. A search that improves for as long as it
/// may asks this, so that it leaves time to prove what it found. A reproducible run does not tell,
/// since its answer must not depend on the speed of the machine.
[[nodiscard]] std::optional<Seconds> time_left();

}  // namespace veil::runtime
