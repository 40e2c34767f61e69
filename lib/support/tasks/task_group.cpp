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
  if (TaskScope::current() == nullptr) fallback.emplace(Limits{.reproducible = is_reproducible()});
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
  enum class Awaited : std::uint8_t { none, any, all };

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
    owner.busy += job.busy;
    // The owner inherits the core, so that no other member starts just before it is cancelled.
    if (awaited == Awaited::any || (awaited == Awaited::all && unfinished == 0)) {
      scheduler.rouse(owner);
    }
  }

  void cancel_all() {
    is_cancelled = true;
    for (Job& job : jobs) scheduler.cancel(job);
  }

  /// Gives up the owner's core until the end of any member or of all. If it waits for any, it also
  /// goes on when the clock shows `until`, or when it is cancelled.
  void await(Awaited which, Seconds until, Scheduler::Lock& lock) {
    const auto is_over = [&] {
      return unfinished == 0 || (which == Awaited::any && (!finished.empty() || owner.cancelled ||
                                                           scheduler.now() >= until));
    };
    awaited = which;
    while (!is_over()) scheduler.sleep(owner, until, lock);
    awaited = Awaited::none;
  }

  std::optional<Run> fallback;
  Task& owner = own_task(fallback);
  Scheduler& scheduler = owner.scheduler;
  std::deque<Job> jobs;
  std::deque<Member> finished;
  std::size_t unfinished = 0;
  Awaited awaited = Awaited::none;
  bool is_cancelled = false;
};

TaskGroup::TaskGroup() : state_(std::make_unique<State>()) {}

TaskGroup::~TaskGroup() {
  auto lock = state_->scheduler.lock();
  state_->cancel_all();
  state_->await(State::Awaited::all, Seconds::max(), lock);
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
  group.await(State::Awaited::any, patience ? group.scheduler.now() + *patience : Seconds::max(),
              lock);
  if (group.owner.cancelled) throw Stopped(group.scheduler.stop_reason().value_or("cancelled"));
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
