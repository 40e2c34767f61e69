#include "support/tasks/task_group.hpp"

#include <algorithm>
#include <deque>
#include <exception>
#include <new>
#include <stdexcept>
#include <utility>

#include "support/limits/stopped.hpp"
#include "support/tasks/scheduler.hpp"

namespace veil::runtime {
namespace {

/// The task that the calling thread owns. Outside any run, it starts one in `fallback`.
Task& own_task(std::optional<Run>& fallback) {
  if (TaskScope::current() == nullptr) fallback.emplace(Limits{});
  if (TaskScope::current()->role != TaskScope::As::owner) {
    throw std::logic_error("the body of a parallel loop cannot start a group");
  }
  return TaskScope::current()->task;
}

/// Runs the work, and returns the exception that its starter must hear of, if any.
std::exception_ptr fault_of(const std::function<void()>& work) {
  try {
    checkpoint();
    work();
  } catch (const Stopped&) {
    return nullptr;
  } catch (const std::bad_alloc&) {
    TaskScope::current()->task.scheduler.lacked_memory = true;
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
  return nullptr;
}

}  // namespace

struct TaskGroup::State {
  struct Job final : Task {
    Job(State& group, Member number, std::function<void()> work, double share)
        : Task(group.scheduler, share), group(group), number(number), work(std::move(work)) {
      has_begun = false;
    }

    bool launch() override { return scheduler.pool().launch(&perform, this); }
    void abandon() override { group.retire(*this); }

    State& group;
    Member number;
    std::function<void()> work;
    std::exception_ptr fault;
  };

  /// Expects the lock, and releases it for the work.
  void work_on(Job& job, Scheduler::Lock& lock) {
    const TaskScope scope(job, TaskScope::As::owner);
    Scheduler::await_turn(job, lock);
    lock.unlock();
    job.fault = fault_of(std::exchange(job.work, nullptr));
    lock.lock();
    if (job.fault) cancel_all();
  }

  static void perform(void* argument) {
    Job& job = *static_cast<Job*>(argument);
    State& group = job.group;
    auto lock = group.scheduler.lock();
    group.work_on(job, lock);
    for (Job& other : group.jobs) {
      if (other.phase != Task::Phase::delayed) continue;
      group.scheduler.admit(other);
      break;
    }
    group.retire(job);
    group.scheduler.block(job);
  }

  void retire(Job& job) {
    std::erase(owner.children, &job);
    finished.push_back(job.number);
    --unfinished;
    if (!is_awaited) return;
    // The owner inherits the core, so that no other member starts just before it is cancelled.
    if (owner.phase == Task::Phase::blocked) scheduler.claim_core(owner);
    owner.wake.notify_one();
  }

  void cancel_all() {
    is_cancelled = true;
    for (Job& job : jobs) scheduler.cancel(job);
  }

  /// Gives up the owner's core until the condition holds.
  template <class Condition>
  void await(Scheduler::Lock& lock, std::optional<Seconds> patience, Condition condition) {
    const auto deadline = std::chrono::steady_clock::now() + patience.value_or(Seconds(0));
    is_awaited = true;
    while (!condition()) {
      if (owner.phase != Task::Phase::blocked) scheduler.block(owner);
      if (condition()) break;  // the member that was to get the core may have got no thread
      if (!patience) {
        owner.wake.wait(lock);
      } else if (owner.wake.wait_until(lock, deadline) == std::cv_status::timeout) {
        break;
      }
    }
    is_awaited = false;
    if (owner.phase == Task::Phase::blocked) scheduler.claim_core(owner);
    Scheduler::await_turn(owner, lock);
  }

  std::optional<Run> fallback;
  Task& owner = own_task(fallback);
  Scheduler& scheduler = owner.scheduler;
  std::deque<Job> jobs;
  std::deque<Member> finished;
  std::size_t unfinished = 0;
  bool is_awaited = false;
  bool is_cancelled = false;
};

TaskGroup::TaskGroup() : state_(std::make_unique<State>()) {}

TaskGroup::~TaskGroup() {
  auto lock = state_->scheduler.lock();
  state_->cancel_all();
  state_->await(lock, std::nullopt, [&] { return state_->unfinished == 0; });
}

TaskGroup::Member TaskGroup::start(std::function<void()> work, double share, Seconds delay) {
  State& group = *state_;
  const auto lock = group.scheduler.lock();
  auto& job =
      group.jobs.emplace_back(group, group.jobs.size(), std::move(work), share * group.owner.share);
  ++group.unfinished;
  group.owner.children.push_back(&job);
  if (group.owner.cancelled || group.is_cancelled) {
    group.scheduler.cancel(job);
  } else {
    group.scheduler.admit(job, delay);
  }
  return job.number;
}

bool TaskGroup::run_one_here() {
  State& group = *state_;
  auto lock = group.scheduler.lock();
  const auto found = std::ranges::find(group.jobs, false, &Task::has_begun);
  if (found == group.jobs.end()) return false;
  State::Job& job = *found;
  group.scheduler.hand_over(group.owner, job);
  group.work_on(job, lock);
  group.scheduler.hand_back(job, group.owner);
  group.retire(job);
  return true;
}

void TaskGroup::cancel(Member member) {
  const auto lock = state_->scheduler.lock();
  state_->scheduler.cancel(state_->jobs[member]);
}

void TaskGroup::cancel_all() {
  const auto lock = state_->scheduler.lock();
  state_->cancel_all();
}

std::optional<TaskGroup::Member> TaskGroup::next_finished(std::optional<Seconds> patience) {
  State& group = *state_;
  auto lock = group.scheduler.lock();
  group.await(lock, patience, [&] {
    return !group.finished.empty() || group.unfinished == 0 || group.owner.cancelled;
  });
  if (group.owner.cancelled) throw Stopped(group.scheduler.stop_reason.value_or("cancelled"));
  if (group.finished.empty()) return std::nullopt;
  const Member member = group.finished.front();
  group.finished.pop_front();
  if (group.jobs[member].fault) std::rethrow_exception(group.jobs[member].fault);
  return member;
}

bool has_lacked_memory() {
  const TaskScope* scope = TaskScope::current();
  return scope != nullptr && scope->task.scheduler.lacked_memory;
}

void halve_share() {
  const TaskScope* scope = TaskScope::current();
  if (scope == nullptr) return;
  const auto lock = scope->task.scheduler.lock();
  scope->task.penalty *= 2;
}

}  // namespace veil::runtime
