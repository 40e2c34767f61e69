#include "support/tasks/scheduler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <new>
#include <utility>

#include "support/limits/memory.hpp"

namespace veil::runtime {
namespace {

/// However small its share, a task keeps a core for a whole turn. So it first has to earn one, of
/// about the length that turns have in the first tenth of a second.
constexpr double first_turn_seconds = 0.003;
/// A halved share is back within a second, in case the expected winner does not come.
constexpr double penalty_half_life_seconds = 0.25;
/// Short turns find the quick winner early, and long ones spare the caches. So a turn is a small
/// part of the time so far, up to a length at which refilling the caches no longer counts.
constexpr double turns_per_elapsed_time = 20;
constexpr Seconds max_turn{0.03};

constexpr auto work_per_tick =
    static_cast<Work>(Seconds(Scheduler::tick_length).count() * work_per_second);

unsigned cores_for(const Limits& limits) {
  return limits.threads > 0 ? limits.threads : workers::available_cores();
}

/// The time that a task and all that it started have had on a core.
Seconds weight_of(const Task* task) {
  Seconds weight = task->busy;
  for (const Task* child : task->children) weight += weight_of(child);
  return weight;
}

bool goes_before(const Task* a, const Task* b) {
  return a->is_urgent != b->is_urgent ? a->is_urgent : a->served < b->served;
}

}  // namespace

TaskScope::TaskScope(Task& task, As role)
    : task(task), role(role), outer_(std::exchange(innermost, this)) {}
TaskScope::~TaskScope() { innermost = outer_; }

Seconds wall_time() { return std::chrono::steady_clock::now().time_since_epoch(); }

Scheduler::Scheduler(const Limits& limits)
    : is_reproducible_(limits.reproducible || limits.work),
      next_tick_(work_per_tick),
      work_limit_(limits.work),
      time_limit_(limits.time),
      memory_limit_(limits.memory_bytes),
      cores_(is_reproducible_ ? 1 : cores_for(limits)),
      pool_(cores_) {}

Seconds Scheduler::now() const {
  return is_reproducible_ ? Seconds(static_cast<double>(work()) / work_per_second) : wall_time();
}

std::optional<Seconds> Scheduler::time_left() const {
  if (!time_limit_ || is_reproducible_) return std::nullopt;
  return *time_limit_ - elapsed();
}

void Scheduler::tick() {
  if (is_reproducible_) next_tick_ = work() + work_per_tick;
  if (work_limit_ && work() >= *work_limit_) stop("the limit on work was reached");
  admit_due();
  preempt(std::min(elapsed() / turns_per_elapsed_time, max_turn));
}

void Scheduler::admit(Task& task, Seconds delay) {
  withdraw(task);
  task.charged_at = now();
  if (delay > Seconds(0)) {
    task.due = now() + delay;
    task.phase = Task::Phase::delayed;
    delayed_.push_back(&task);
    return;
  }
  task.served = virtual_time_ + first_turn_seconds / task.share;
  enqueue(task);
}

void Scheduler::admit_due() {
  const Seconds time = now();
  for (std::size_t i = 0; i < delayed_.size();) {
    Task& task = *delayed_[i];
    if (task.due > time) {
      ++i;
    } else if (task.phase == Task::Phase::asleep) {
      rouse(task);
    } else {
      admit(task);
    }
  }
}

void Scheduler::hand_over(Task& host, Task& guest) {
  withdraw(host);
  withdraw(guest);
  guest.has_begun = true;
  guest.served = guest.served_at_start = host.served;
  start(guest);
}

void Scheduler::hand_back(Task& guest, Task& host) {
  withdraw(guest);
  host.served += (guest.served - guest.served_at_start) * guest.share / host.share;
  host.served = std::max(host.served, virtual_time_);
  start(host);
}

void Scheduler::enqueue(Task& task) {
  task.served = std::max(task.served, virtual_time_);
  task.phase = Task::Phase::waiting;
  waiting_.push_back(&task);
  fill_cores();
}

void Scheduler::give_way(Task& task, Lock& lock) {
  withdraw(task);
  fill_cores();
  enqueue(task);
  await_turn(task, lock);
}

void Scheduler::sleep(Task& task, Seconds until, Lock& lock) {
  withdraw(task);
  task.due = until;
  task.phase = Task::Phase::asleep;
  delayed_.push_back(&task);
  fill_cores();
  skip_idle_time();
  await_turn(task, lock);
}

void Scheduler::rouse(Task& task) {
  if (task.phase != Task::Phase::asleep) return;
  withdraw(task);
  claim_core(task);
}

void Scheduler::await_turn(Task& task, Lock& lock) {
  task.wake.wait(lock, [&] { return task.phase == Task::Phase::running; });
}

void Scheduler::claim_core(Task& task) {
  task.is_urgent = true;
  enqueue(task);
}

void Scheduler::block(Task& task) {
  withdraw(task);
  fill_cores();
  skip_idle_time();
}

/// While no task runs, no work advances the clock, so it jumps to the next task that is due.
void Scheduler::skip_idle_time() {
  while (is_reproducible_ && running_.empty() && !delayed_.empty()) {
    const Seconds due = (*std::ranges::min_element(delayed_, {}, &Task::due))->due;
    if (due == Seconds::max()) return;
    count(1 + static_cast<Work>(std::max(0.0, (due - now()).count()) * work_per_second));
    admit_due();
  }
}

void Scheduler::withdraw(Task& task) {
  if (task.phase == Task::Phase::running) {
    charge(task);
    std::erase(running_, &task);
  } else if (task.phase != Task::Phase::blocked) {
    std::erase(task.phase == Task::Phase::waiting ? waiting_ : delayed_, &task);
  }
  task.phase = Task::Phase::blocked;
  task.is_urgent = false;
}

void Scheduler::preempt(Seconds slice) {
  if (running_.empty()) return;
  double least = std::numeric_limits<double>::max();
  Task* ahead = nullptr;
  for (Task* task : running_) {
    charge(*task);
    least = std::min(least, task->served);
    // One that was asked before is far from a checkpoint, and must not shield the others.
    if (task->attention.load(std::memory_order_relaxed)) continue;
    if (ahead == nullptr || task->served > ahead->served) ahead = task;
  }
  for (const Task* task : waiting_) least = std::min(least, task->served);
  virtual_time_ = std::max(virtual_time_, least);
  if (ahead == nullptr || waiting_.empty()) return;
  const Task* next = *std::ranges::min_element(waiting_, goes_before);
  if (next->is_urgent || (ahead->served - next->served) * ahead->share > slice.count()) {
    ahead->attention.store(true, std::memory_order_relaxed);
  }
}

void Scheduler::cancel(Task& task) {
  const bool is_news = !std::exchange(task.cancelled, true);
  task.attention.store(true, std::memory_order_relaxed);
  if (task.phase == Task::Phase::waiting) task.is_urgent = true;  // others wait for its end
  // Backwards, since a child that is abandoned leaves the list.
  for (std::size_t i = task.children.size(); i-- > 0;) cancel(*task.children[i]);
  if (!std::exchange(task.has_begun, true)) {
    withdraw(task);
    task.abandon();
  }
  if (is_news) rouse(task);
}

void Scheduler::stop(const std::string& reason) {
  if (!stop_reason_) {
    try {
      progress_at_stop_ = progress();
    } catch (const std::bad_alloc&) {
      lacked_memory = true;
    }
    stop_reason_ = reason;
  }
  cancel(root_);
}

bool Scheduler::check_memory(std::size_t more_bytes) try {
  // The rest is for other processes, and for what is allocated between two checks.
  if (!memory_limit_) memory_limit_ = installed_bytes() / 4 * 3;
  if (resident_bytes() + more_bytes <= *memory_limit_) return true;
  stop(fmt::format("the memory limit of {} MB was reached", *memory_limit_ >> 20));
  return false;
} catch (const std::bad_alloc&) {
  stop("out of memory");
  return false;
}

void Scheduler::enter_stage(Task& task, std::string stage) {
  if (task.phase == Task::Phase::running) charge(task);
  task.progress.seconds_by_stage[task.progress.stage] +=
      std::exchange(task.busy_in_stage, Seconds(0)).count();
  task.progress.stage = std::move(stage);
}

Progress Scheduler::progress() {
  if (stop_reason_) return progress_at_stop_;
  Progress whole;
  for (const Task* task = &root_; task != nullptr;) {
    const Progress& own = task->progress;
    // Until a task names a stage, it is in that of the task that started it.
    for (const auto& [stage, seconds] : own.seconds_by_stage)
      whole.seconds_by_stage[stage.empty() ? whole.stage : stage] += seconds;
    if (!own.stage.empty()) whole.stage = own.stage;
    whole.seconds_by_stage[whole.stage] += task->busy_in_stage.count();
    for (const auto& [key, note] : own.notes) whole.notes[key] = note;
    for (const auto& [key, size] : own.sizes) whole.sizes[key] = size;
    const auto heaviest = std::ranges::max_element(task->children, {}, weight_of);
    task = heaviest == task->children.end() ? nullptr : *heaviest;
  }
  return whole;
}

void Scheduler::charge(Task& task) const {
  const Seconds time = now();
  const Seconds on_core = time - std::exchange(task.on_core_since, time);
  const Seconds since_charge = time - std::exchange(task.charged_at, time);
  task.penalty =
      1 + (task.penalty - 1) * std::exp2(-since_charge.count() / penalty_half_life_seconds);
  task.served += on_core.count() * task.penalty / task.share;
  task.busy += on_core;
  task.busy_in_stage += on_core;
}

void Scheduler::start(Task& task) {
  task.phase = Task::Phase::running;
  task.on_core_since = now();
  running_.push_back(&task);
  task.wake.notify_one();
}

void Scheduler::fill_cores() {
  while (has_idle_core() && !waiting_.empty()) {
    Task& task = **std::ranges::min_element(waiting_, goes_before);
    withdraw(task);
    if (std::exchange(task.has_begun, true) || task.launch()) {
      start(task);
    } else {
      lacked_memory = true;
      task.abandon();
    }
  }
  is_contended_.store(!waiting_.empty(), std::memory_order_relaxed);
}

}  // namespace veil::runtime
