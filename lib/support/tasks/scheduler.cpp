#include "support/tasks/scheduler.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace veil::runtime {
namespace {

/// However small its share, a task keeps a core for a whole turn. So it first has to earn one, of
/// about the length that turns have in the first tenth of a second.
constexpr double first_turn_seconds = 0.003;
/// A halved share is back within a second, in case the expected winner does not come.
constexpr double penalty_half_life_seconds = 0.25;

bool goes_before(const Task* a, const Task* b) {
  return a->is_urgent != b->is_urgent ? a->is_urgent : a->served < b->served;
}

}  // namespace

TaskScope::TaskScope(Task& task, As role)
    : task(task), role(role), outer_(std::exchange(innermost, this)) {}
TaskScope::~TaskScope() { innermost = outer_; }

void Scheduler::admit(Task& task, Seconds delay) {
  withdraw(task);
  if (delay > Seconds(0)) {
    using Clock = std::chrono::steady_clock;
    task.due = Clock::now() + std::chrono::duration_cast<Clock::duration>(delay);
    task.phase = Task::Phase::delayed;
    delayed_.push_back(&task);
    return;
  }
  task.served = virtual_time_ + first_turn_seconds / task.share;
  enqueue(task);
}

void Scheduler::admit_due() {
  const auto now = std::chrono::steady_clock::now();
  for (std::size_t i = 0; i < delayed_.size();) {
    if (delayed_[i]->due <= now) {
      admit(*delayed_[i]);
    } else {
      ++i;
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
  task.cancelled = true;
  task.attention.store(true, std::memory_order_relaxed);
  if (task.phase == Task::Phase::waiting) task.is_urgent = true;  // others wait for its end
  task.wake.notify_one();
  // Backwards, since a child that is abandoned leaves the list.
  for (std::size_t i = task.children.size(); i-- > 0;) cancel(*task.children[i]);
  if (!std::exchange(task.has_begun, true)) {
    withdraw(task);
    task.abandon();
  }
}

void Scheduler::charge(Task& task) {
  task.penalty =
      1 + (task.penalty - 1) * std::exp2(-task.since_charge.lap() / penalty_half_life_seconds);
  task.served += task.on_core.lap() * task.penalty / task.share;
}

void Scheduler::start(Task& task) {
  task.phase = Task::Phase::running;
  task.on_core.lap();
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
