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

#include "support/limits/run.hpp"
#include "support/tasks/workers.hpp"

namespace veil::runtime {

class Scheduler;

/// A thread of work within a run. All but `attention` is guarded by the scheduler's lock.
struct Task {
  enum class Phase : std::uint8_t {
    blocked,
    delayed,  ///< it has not begun, and asks for a core when it is due
    asleep,   ///< it waits for other tasks, at most until it is due
    waiting,  ///< for a core
    running,
  };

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
  bool is_urgent = false;  ///< while it waits: it goes before the others
  Seconds due{0};
  Phase phase = Phase::blocked;
  double served = 0;  ///< seconds on a core, divided by the share
  double served_at_start = 0;
  Seconds on_core_since{0};
  Seconds charged_at{0};
  Seconds busy{0};           ///< on a core, with the children that have ended
  Seconds busy_in_stage{0};  ///< on a core, since it entered its stage
  Progress progress;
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
/// checkpoints, and none computes without a core, not even to unwind. The methods above `lock` need
/// no lock, and those below expect it to be held.
///
/// Only a task that has a core, or a tick, changes the queues. So with one core, and with ticks
/// that come by work, the order of all turns is the same in every run.
class Scheduler {
 public:
  using Lock = std::unique_lock<std::mutex>;

  /// The resolution of delays and turns. The shortest delays of the schedule are about this long.
  static constexpr auto tick_length = std::chrono::milliseconds(1);

  explicit Scheduler(const Limits& limits);

  [[nodiscard]] unsigned cores() const { return cores_; }
  [[nodiscard]] bool is_reproducible() const { return is_reproducible_; }
  [[nodiscard]] Seconds now() const;
  [[nodiscard]] Seconds elapsed() const { return now() - start_; }
  [[nodiscard]] std::optional<Seconds> time_left() const;
  /// Whether some task waited for a core a moment ago.
  [[nodiscard]] bool is_contended() const { return is_contended_.load(std::memory_order_relaxed); }
  /// Only the task that has the core may call these two. Where the clock shows time, they do
  /// nothing.
  void count(Work work) {
    if (is_reproducible_) work_.store(this->work() + work, std::memory_order_relaxed);
  }
  [[nodiscard]] bool is_tick_due() const { return work() >= next_tick_; }

  Lock lock() { return Lock(mutex_); }

  [[nodiscard]] std::size_t idle_cores() const { return cores_ - running_.size(); }
  [[nodiscard]] bool has_idle_core() const { return idle_cores() > 0; }
  workers::ThreadPool& pool() { return pool_; }
  /// The task of the thread that made the run.
  Task& root() { return root_; }

  /// Queues the tasks that are due, and asks one that has had its turn to give way.
  void tick();
  /// Queues a task that has not begun, after a delay.
  void admit(Task& task, Seconds delay = Seconds(0));
  /// Passes the thread and the core of a running task to one that has not begun, and back.
  void hand_over(Task& host, Task& guest);
  void hand_back(Task& guest, Task& host);
  /// Lets the tasks that wait go first, and returns once the task has a core again.
  void give_way(Task& task, Lock& lock);
  /// Gives up the core until `rouse` is called, the task is cancelled, or the clock shows `until`.
  void sleep(Task& task, Seconds until, Lock& lock);
  void rouse(Task& task);
  /// Returns once a queued task has a core.
  static void await_turn(Task& task, Lock& lock);
  /// Queues a blocked task before the others, for what is likely a short piece of work.
  void claim_core(Task& task);
  /// Takes the task's core, or its place in the queue.
  void block(Task& task);
  void cancel(Task& task);
  /// Cancels all tasks. The first reason stays.
  void stop(const std::string& reason);
  [[nodiscard]] const std::optional<std::string>& stop_reason() const { return stop_reason_; }

  /// Whether so many more bytes fit within the limit on memory. If not, it stops all tasks.
  bool check_memory(std::size_t more_bytes = 0);

  void enter_stage(Task& task, std::string stage);
  [[nodiscard]] Progress progress();

  std::atomic<bool> lacked_memory = false;
  std::atomic<std::size_t> bodies_run_by_helpers = 0;

 private:
  [[nodiscard]] Work work() const { return work_.load(std::memory_order_relaxed); }
  void admit_due();
  /// Asks a task that is ahead of a waiting one by more than `slice` to give way, or any for an
  /// urgent one.
  void preempt(Seconds slice);
  void skip_idle_time();
  void charge(Task& task) const;
  void enqueue(Task& task);
  void withdraw(Task& task);
  void start(Task& task);
  void fill_cores();

  const bool is_reproducible_;
  std::atomic<Work> work_ = 0;
  Work next_tick_;
  const std::optional<Work> work_limit_;
  const Seconds start_ = now();
  const std::optional<Seconds> time_limit_;
  std::optional<std::size_t> memory_limit_;  ///< the default is looked up when first needed
  const unsigned cores_;
  workers::ThreadPool pool_;
  std::mutex mutex_;
  Task root_{*this, 1};
  std::vector<Task*> running_;
  std::vector<Task*> waiting_;
  std::vector<Task*> delayed_;  ///< and those that are asleep
  std::atomic<bool> is_contended_ = false;
  /// How far the least served task has come. No task resumes behind it, so none is owed time.
  double virtual_time_ = 0;
  std::optional<std::string> stop_reason_;
  Progress progress_at_stop_;
};

/// What the clock of a run shows unless that is reproducible.
Seconds wall_time();

}  // namespace veil::runtime
