#include "support/limits/run.hpp"

#include <fmt/format.h>

#include <system_error>
#include <thread>
#include <utility>

#include "support/limits/memory.hpp"
#include "support/limits/stopped.hpp"
#include "support/tasks/scheduler.hpp"

namespace veil::runtime {
namespace {

/// A check reads a file, and a thread fills only a few megabytes in this time.
constexpr unsigned ticks_per_memory_check = 8;
/// What a typical loop does between two checkpoints, beside its operations on diagrams.
constexpr Work work_per_checkpoint = 300;

/// The scope that the thread has left for an OutsideRun.
thread_local const TaskScope* left_scope = nullptr;

/// That of the current run, or else of the one that the thread has left. Null if there is neither.
const Scheduler* nearest_scheduler() {
  const TaskScope* scope = TaskScope::current() != nullptr ? TaskScope::current() : left_scope;
  return scope != nullptr ? &scope->task.scheduler : nullptr;
}

bool attend(Task& task) {
  Scheduler& scheduler = task.scheduler;
  auto lock = scheduler.lock();
  if (scheduler.is_tick_due()) scheduler.tick();
  if (!task.cancelled && task.attention.exchange(false, std::memory_order_relaxed)) {
    scheduler.give_way(task, lock);
  }
  return task.cancelled;
}

bool should_stop(Task& task) {
  return (task.attention.load(std::memory_order_relaxed) || task.scheduler.is_tick_due()) &&
         attend(task);
}

}  // namespace

struct Run::State {
  explicit State(const Limits& limits) : limits(limits), scheduler(limits) {}

  /// Enforces the limits on time and memory. Unless the run is reproducible, it also gives the
  /// ticks by which tasks take turns.
  void watch() {
    auto lock = scheduler.lock();
    for (unsigned ticks = 1; !over.wait_for(lock, Scheduler::tick_length, [&] { return is_over; });
         ++ticks) {
      if (!scheduler.is_reproducible()) scheduler.tick();
      if (limits.time && wall_time() - start >= *limits.time) {
        scheduler.stop(fmt::format("the time limit of {:g} s was reached", limits.time->count()));
      }
      if (ticks % ticks_per_memory_check == 0) scheduler.check_memory();
    }
  }

  Limits limits;
  Seconds start = wall_time();
  Scheduler scheduler;
  TaskScope scope{scheduler.root(), TaskScope::As::owner};
  bool is_over = false;
  std::condition_variable over;
  std::thread watchdog;
};

Run::Run(const Limits& limits) : state_(std::make_unique<State>(limits)) {
  state_->scheduler.claim_core(state_->scheduler.root());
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
  state_->scheduler.stop(reason);
}

std::optional<std::string> Run::stop_reason() const {
  const auto lock = state_->scheduler.lock();
  return state_->scheduler.stop_reason();
}

Progress Run::progress() const {
  const auto lock = state_->scheduler.lock();
  return state_->scheduler.progress();
}

Seconds Run::elapsed() const { return state_->scheduler.elapsed(); }

std::size_t Run::bodies_run_by_helpers() const { return state_->scheduler.bodies_run_by_helpers; }

OutsideRun::OutsideRun()
    : left_(std::exchange(TaskScope::innermost, nullptr)), left_before_(left_scope) {
  if (left_ != nullptr) left_scope = left_;
}

OutsideRun::~OutsideRun() {
  TaskScope::innermost = left_;
  left_scope = left_before_;
}

bool should_stop() {
  const TaskScope* scope = TaskScope::current();
  return scope != nullptr && should_stop(scope->task);
}

void checkpoint() {
  const TaskScope* scope = TaskScope::current();
  if (scope == nullptr) return;
  Scheduler& scheduler = scope->task.scheduler;
  scheduler.count(work_per_checkpoint);
  if (!should_stop(scope->task)) return;
  const auto lock = scheduler.lock();
  throw Stopped(scheduler.stop_reason().value_or("cancelled"));
}

unsigned thread_count() {
  const TaskScope* scope = TaskScope::current();
  return scope != nullptr ? scope->task.scheduler.cores() : workers::available_cores();
}

std::optional<Seconds> time_left() {
  const Scheduler* scheduler = nearest_scheduler();
  return scheduler != nullptr ? scheduler->time_left() : std::nullopt;
}

bool is_reproducible() {
  const Scheduler* scheduler = nearest_scheduler();
  return scheduler != nullptr && scheduler->is_reproducible();
}

Seconds now() {
  const Scheduler* scheduler = nearest_scheduler();
  return scheduler != nullptr ? scheduler->now() : wall_time();
}

void require_room_for(std::size_t bytes) {
  const TaskScope* scope = TaskScope::current();
  if (scope == nullptr) return;
  Scheduler& scheduler = scope->task.scheduler;
  const auto lock = scheduler.lock();
  if (!scheduler.check_memory(bytes)) throw Stopped(scheduler.stop_reason().value());
}

void count_work(Work work) {
  if (const TaskScope* scope = TaskScope::current()) scope->task.scheduler.count(work);
}

}  // namespace veil::runtime
