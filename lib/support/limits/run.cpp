#include "support/limits/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>
#include <system_error>
#include <thread>

#include "support/limits/memory.hpp"
#include "support/limits/stopped.hpp"
#include "support/tasks/scheduler.hpp"

namespace veil::runtime {
namespace {

/// The resolution of delays and turns. The shortest delays of the schedule are about this long.
constexpr auto tick = std::chrono::milliseconds(1);
/// A check reads a file, and a thread fills only a few megabytes in this time.
constexpr unsigned ticks_per_memory_check = 8;
/// Short turns find the quick winner early, and long ones spare the caches. So a turn is a small
/// part of the time so far, up to a length at which refilling the caches no longer counts.
constexpr double turns_per_elapsed_time = 20;
constexpr Seconds max_turn{0.03};

/// The rest is for other processes, and for what is allocated between two checks.
std::size_t default_memory_limit() { return installed_bytes() / 4 * 3; }

using Deadline = decltype(Scheduler::deadline);
thread_local Deadline deadline_outside;

Deadline deadline() {
  const TaskScope* scope = TaskScope::current();
  return scope != nullptr ? scope->task.scheduler.deadline : deadline_outside;
}

}  // namespace

struct Run::State {
  explicit State(const Limits& limits)
      : limits(limits),
        scheduler(limits.threads > 0 ? limits.threads : workers::available_cores()) {}

  void stop(const std::string& reason) {
    if (!scheduler.stop_reason) scheduler.stop_reason = reason;
    scheduler.cancel(root);
  }

  /// Enforces the limits, and is the clock by which tasks take turns.
  void watch() {
    auto lock = scheduler.lock();
    for (unsigned ticks = 1; !over.wait_for(lock, tick, [&] { return is_over; }); ++ticks) {
      const Seconds elapsed = std::chrono::steady_clock::now() - start;
      scheduler.admit_due();
      scheduler.preempt(std::min(elapsed / turns_per_elapsed_time, max_turn));
      if (limits.time && elapsed >= *limits.time) {
        stop(fmt::format("the time limit of {:g} s was reached", limits.time->count()));
      }
      if (ticks % ticks_per_memory_check == 0) check_memory();
    }
  }

  void check_memory() try {
    if (!limits.memory_bytes) limits.memory_bytes = default_memory_limit();
    if (resident_bytes() > *limits.memory_bytes) {
      stop(fmt::format("the memory limit of {} MB was reached", *limits.memory_bytes >> 20));
    }
  } catch (const std::bad_alloc&) {
    stop("out of memory");
  }

  Limits limits;
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  Scheduler scheduler;
  Task root{scheduler, 1};
  TaskScope scope{root, TaskScope::As::owner};
  bool is_over = false;
  std::condition_variable over;
  std::thread watchdog;
};

Run::Run(const Limits& limits) : state_(std::make_unique<State>(limits)) {
  if (limits.time) state_->scheduler.deadline = state_->start + *limits.time;
  state_->scheduler.claim_core(state_->root);
  try {
    state_->watchdog = std::thread([this] { state_->watch(); });
  } catch (const std::system_error&) {
    throw Stopped("the system has no room for a thread");
  }
}

Run::~Run() {
  {
    const auto lock = state_->scheduler.lock();
    state_->is_over = true;
  }
  state_->over.notify_one();
  state_->watchdog.join();
}

void Run::stop(const std::string& reason) {
  const auto lock = state_->scheduler.lock();
  state_->stop(reason);
}

std::optional<std::string> Run::stop_reason() const {
  const auto lock = state_->scheduler.lock();
  return state_->scheduler.stop_reason;
}

Progress Run::progress() const {
  const auto lock = state_->scheduler.lock();
  return state_->scheduler.progress;
}

OutsideRun::OutsideRun()
    : left_(TaskScope::innermost), deadline_before_(std::exchange(deadline_outside, deadline())) {
  TaskScope::innermost = nullptr;
}

OutsideRun::~OutsideRun() {
  TaskScope::innermost = left_;
  deadline_outside = deadline_before_;
}

bool should_stop() {
  const TaskScope* scope = TaskScope::current();
  if (scope == nullptr || !scope->task.attention.load(std::memory_order_relaxed)) return false;
  Task& task = scope->task;
  auto lock = task.scheduler.lock();
  if (!task.cancelled) {
    task.attention.store(false, std::memory_order_relaxed);
    task.scheduler.block(task);
    task.scheduler.enqueue(task);
    Scheduler::await_turn(task, lock);
  }
  return task.cancelled;
}

void checkpoint() {
  if (!should_stop()) return;
  Scheduler& scheduler = TaskScope::current()->task.scheduler;
  const auto lock = scheduler.lock();
  throw Stopped(scheduler.stop_reason.value_or("cancelled"));
}

unsigned thread_count() {
  const TaskScope* scope = TaskScope::current();
  return scope != nullptr ? scope->task.scheduler.cores() : workers::available_cores();
}

std::optional<Seconds> time_left() {
  const auto end = deadline();
  return end ? std::optional(*end - std::chrono::steady_clock::now()) : std::nullopt;
}

void report(std::string_view key, std::string value) {
  const TaskScope* scope = TaskScope::current();
  if (scope == nullptr) return;
  const auto lock = scope->task.scheduler.lock();
  Progress& progress = scope->task.scheduler.progress;
  const auto line = std::find_if(progress.begin(), progress.end(),
                                 [&](const auto& entry) { return entry.first == key; });
  if (line == progress.end()) {
    progress.emplace_back(key, std::move(value));
  } else {
    line->second = std::move(value);
  }
}

}  // namespace veil::runtime
