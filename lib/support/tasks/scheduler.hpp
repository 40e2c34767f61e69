// oneTBB supplies the threads, and the arena from which parallel loops get their helpers. What is
// left here is time-sharing, which it does not have. It runs each task to its end, but a contestant
// may never end, so on n cores the first n would starve the one that wins. Its tasks have no shares
// and no delays. And its cancellation only keeps tasks from starting, while ours must reach those
// that run.

#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "support/base/stats.hpp"
#include "support/limits/run.hpp"
#include "support/tasks/workers.hpp"

namespace veil::runtime {

class Scheduler;

/// A thread of work within a run. All but `attention` is guarded by the scheduler's lock.
struct Task {
  enum class Phase : std::uint8_t { blocked, delayed, waiting, running };

  Task(Scheduler& scheduler, double share) : scheduler(scheduler), share(share) {}
  virtual ~Task() = default;

  /// A task that has not begun gets a thread only with its first turn, if it lives to see one.
  /// Tells whether the system had a thread for it.
  virtual bool launch() { return false; }
  /// Called instead if it will never begin.
  virtual void abandon() {}

  Scheduler& scheduler;
  double share;
  double penalty = 1;  ///< divides the share, and fades

  /// Asks the task to enter the scheduler at its next checkpoint.
  std::atomic<bool> attention = false;
  bool cancelled = false;
  bool has_begun = true;
  bool is_urgent = false;                     ///< while it waits: it goes before the others
  std::chrono::steady_clock::time_point due;  ///< while it is delayed
  Phase phase = Phase::blocked;
  double served = 0;  ///< seconds on a core, divided by the share
  double served_at_start = 0;
  base::Stopwatch on_core;
  base::Stopwatch since_charge;
  std::vector<Task*> children;
  std::condition_variable wake;
};

/// Makes the calling thread act for a task, until it is destroyed.
class TaskScope {
 public:
  /// The body of a parallel loop starts no further tasks.
  enum class As : std::uint8_t { owner, loop_body };

  TaskScope(Task& task, As role);
  ~TaskScope();
  TaskScope(const TaskScope&) = delete;
  TaskScope& operator=(const TaskScope&) = delete;

  /// Null outside any run.
  static const TaskScope* current() { return innermost; }

  Task& task;
  const As role;

 private:
  friend class OutsideRun;
  static inline thread_local const TaskScope* innermost = nullptr;
  const TaskScope* outer_;
};

/// Shares a number of cores among any number of tasks, least served first. Tasks give way only at
/// checkpoints, and none computes without a core, not even to unwind. Every method but `lock` and
/// `is_contended` expects the lock to be held.
class Scheduler {
 public:
  using Lock = std::unique_lock<std::mutex>;

  explicit Scheduler(unsigned cores) : cores_(cores), pool_(cores) {}

  Lock lock() { return Lock(mutex_); }
  [[nodiscard]] unsigned cores() const { return cores_; }
  [[nodiscard]] std::size_t idle_cores() const { return cores_ - running_.size(); }
  [[nodiscard]] bool has_idle_core() const { return idle_cores() > 0; }
  /// Whether some task waited for a core a moment ago.
  [[nodiscard]] bool is_contended() const { return is_contended_.load(std::memory_order_relaxed); }
  workers::ThreadPool& pool() { return pool_; }

  /// Queues a task that has not begun, after a delay.
  void admit(Task& task, Seconds delay = Seconds(0));
  /// Queues the delayed tasks whose time has come.
  void admit_due();
  /// Passes the thread and the core of a running task to one that has not begun, and back.
  void hand_over(Task& host, Task& guest);
  void hand_back(Task& guest, Task& host);
  /// Queues a blocked task for a core.
  void enqueue(Task& task);
  /// Returns once a queued task has a core.
  static void await_turn(Task& task, Lock& lock);
  /// Queues a blocked task before the others, for what is likely a short piece of work.
  void claim_core(Task& task);
  /// Takes the task's core, or its place in the queue.
  void block(Task& task);
  /// Asks a task that is ahead of a waiting one by more than `slice` to give way, or any for an
  /// urgent one.
  void preempt(Seconds slice);
  void cancel(Task& task);

  std::optional<std::string> stop_reason;
  Progress progress;
  /// When the time limit of the run is reached. It is set once, before any task starts.
  std::optional<std::chrono::time_point<std::chrono::steady_clock, Seconds>> deadline;
  std::atomic<bool> lacked_memory = false;

 private:
  static void charge(Task& task);
  void withdraw(Task& task);
  void start(Task& task);
  void fill_cores();

  unsigned cores_;
  workers::ThreadPool pool_;
  std::mutex mutex_;
  std::vector<Task*> running_;
  std::vector<Task*> waiting_;
  std::vector<Task*> delayed_;
  std::atomic<bool> is_contended_ = false;
  /// How far the least served task has come. No task resumes behind it, so none is owed time.
  double virtual_time_ = 0;
};

}  // namespace veil::runtime
