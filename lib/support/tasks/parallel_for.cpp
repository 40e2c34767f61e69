// The caller works through the indices, and workers of oneTBB help it for as long as there are idle
// cores. Each helper is a task of its own, so it counts against the run's cores and gives way at
// checkpoints, which the threads of tbb::parallel_for would not.

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>

#include "support/tasks/scheduler.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::runtime {
namespace {

/// A helper may arrive after the loop is over. So it shares this object, and touches nothing else
/// once that is closed.
class Loop {
 public:
  Loop(Task& owner, std::size_t count, const std::function<void(std::size_t)>& body)
      : owner_(owner), scheduler_(owner.scheduler), count_(count), body_(body) {}

  void help() {
    std::unique_lock entry(entry_);
    if (is_closed_) return;
    auto lock = scheduler_.lock();
    if (!scheduler_.has_idle_core() || owner_.cancelled) return;
    Task helper(scheduler_, owner_.share);
    helper.served = owner_.served;
    owner_.children.push_back(&helper);
    scheduler_.claim_core(helper);
    ++helpers_;
    lock.unlock();
    entry.unlock();

    while (!scheduler_.is_contended() && run_next(helper)) ++scheduler_.bodies_run_by_helpers;

    lock.lock();
    std::erase(owner_.children, &helper);
    if (--helpers_ == 0 && is_awaited_) scheduler_.claim_core(owner_);
    scheduler_.block(helper);
  }

  void run() {
    while (run_next(owner_)) continue;
    {
      const std::scoped_lock entry(entry_);
      is_closed_ = true;
    }
    // Most helpers end sooner than this thread could fall asleep and be woken.
    constexpr auto patience = std::chrono::microseconds(200);
    for (const Seconds end = wall_time() + patience; helpers_ > 0 && wall_time() < end;) {
      std::this_thread::yield();
    }
    auto lock = scheduler_.lock();
    if (helpers_ > 0) {
      is_awaited_ = true;
      scheduler_.block(owner_);
      Scheduler::await_turn(owner_, lock);
    }
    if (fault_) std::rethrow_exception(std::exchange(fault_, nullptr));
  }

 private:
  bool run_next(Task& task) {
    const std::size_t index = next_++;
    if (index >= count_ || has_failed_) return false;
    const TaskScope scope(task, TaskScope::As::loop_body);
    try {
      body_(index);
    } catch (...) {
      if (!has_failed_.exchange(true)) fault_ = std::current_exception();
    }
    return true;
  }

  Task& owner_;
  Scheduler& scheduler_;
  std::size_t count_;
  const std::function<void(std::size_t)>& body_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> has_failed_ = false;
  std::exception_ptr fault_;
  std::mutex entry_;
  bool is_closed_ = false;                ///< guarded by `entry_`
  std::atomic<std::size_t> helpers_ = 0;  ///< this and the next change under the scheduler's lock
  bool is_awaited_ = false;
};

/// How many helpers could start now. It makes room for them, since they must not throw.
std::size_t prepare_helpers(Task& owner, std::size_t count) {
  const auto lock = owner.scheduler.lock();
  const std::size_t helpers = std::min(count - 1, owner.scheduler.idle_cores());
  owner.children.reserve(owner.children.size() + helpers);
  return helpers;
}

}  // namespace

std::size_t idle_cores() {
  const TaskScope* scope = TaskScope::current();
  if (scope == nullptr || scope->role != TaskScope::As::owner) return 0;
  const auto lock = scope->task.scheduler.lock();
  return scope->task.scheduler.idle_cores();
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  if (count < 2 || idle_cores() == 0) {
    for (std::size_t i = 0; i < count; ++i) body(i);
    return;
  }
  Task& owner = TaskScope::current()->task;
  const auto loop = std::make_shared<Loop>(owner, count, body);
  owner.scheduler.pool().offer(prepare_helpers(owner, count), [loop] { loop->help(); });
  loop->run();
}

void for_blocks(std::size_t count, std::size_t size,
                const std::function<void(std::size_t, std::size_t)>& body) {
  parallel_for((count + size - 1) / size,
               [&](std::size_t block) { body(block * size, std::min(count, (block + 1) * size)); });
}

}  // namespace veil::runtime
