#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace veil::runtime {

using Seconds = std::chrono::duration<double>;

struct Limits {
  std::optional<Seconds> time;
  /// Bounds the resident size of the whole process. Absent: most of the machine's memory.
  std::optional<std::size_t> memory_bytes;
  /// 0: the cores available.
  unsigned threads = 0;
};

/// Pairs such as ("stage", "solving") and ("k", "3"), in the order of their first report.
using Progress = std::vector<std::pair<std::string, std::string>>;

/// While a Run lives, its limits govern the thread that made it and all tasks started from there.
/// Runs on different threads are independent. Without a Run, work is unlimited.
class Run {
 public:
  explicit Run(const Limits& limits);
  ~Run();
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  /// Makes every later checkpoint throw. This and the two below may be called from any thread.
  void stop(const std::string& reason);
  [[nodiscard]] std::optional<std::string> stop_reason() const;
  [[nodiscard]] Progress progress() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

class TaskScope;

/// While an OutsideRun lives, the thread that made it is outside any run. Only `time_left` still
/// tells of the run that it left.
class OutsideRun {
 public:
  OutsideRun();
  ~OutsideRun();
  OutsideRun(const OutsideRun&) = delete;
  OutsideRun& operator=(const OutsideRun&) = delete;

 private:
  const TaskScope* left_;
  std::optional<std::chrono::time_point<std::chrono::steady_clock, Seconds>> deadline_before_;
};

/// Throws Stopped if this task should end, and lets other tasks have their turn on the core.
/// It costs a load and a branch: call it in every loop that may be long, but never under a lock.
void checkpoint();

/// A checkpoint for callbacks that must not throw: true if the next checkpoint will.
[[nodiscard]] bool should_stop();

/// How many tasks of the current run may compute at once.
[[nodiscard]] unsigned thread_count();

/// Until the time limit of the current run, if it has one. A search that improves for as long as it
/// may asks this, so that it leaves time to prove what it found.
[[nodiscard]] std::optional<Seconds> time_left();

/// Publishes a line of progress. It takes a lock, so keep it out of inner loops.
void report(std::string_view key, std::string value);

}  // namespace veil::runtime
