#include "support/tasks/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <new>
#include <optional>
#include <utility>

#include "support/limits/memory.hpp"
#include "support/os/cgroup.hpp"

#ifdef VEIL_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace veil::runtime::workers {
namespace {

// What a thread did before it handed an object over, happened before another took it over.
#ifdef VEIL_THREAD_SANITIZER
void hand_over(void* object) { __tsan_release(object); }
void take_over(void* object) { __tsan_acquire(object); }
#else
void hand_over(void* /*object*/) {}
void take_over(void* /*object*/) {}
#endif

/// After a fork, oneTBB still counts on the workers of the parent, which the child does not have.
/// So in a process other than the first that used oneTBB, tasks get threads of our own, and loops
/// run on their caller.
bool can_use_tbb() {
  static const pid_t owner = getpid();
  return getpid() == owner;
}

/// oneTBB's own ceiling on its workers: it grants no more, whatever is asked.
std::size_t max_threads() {
  return std::max<std::size_t>(256, 4UL * tbb::info::default_concurrency());
}

/// Recursion over a deep formula needs far more than a thread's usual stack.
constexpr std::size_t ample_stack_bytes = std::size_t{64} << 20;
/// As much as the main thread usually has.
constexpr std::size_t usual_stack_bytes = std::size_t{8} << 20;

/// Stacks cost address space only: recursion over formulas and diagrams touches what it needs. But
/// a limit on that space counts them whole, and then they must leave room for the work.
struct Stacks {
  std::optional<std::size_t> limit = reservable_bytes();
  std::size_t bytes = limit ? usual_stack_bytes : ample_stack_bytes;

  [[nodiscard]] bool have_room_for(std::size_t count) const {
    return !limit || count * bytes <= *limit / 2;
  }
};

/// A worker that has done its job sleeps here until the next. Back in oneTBB it would spin for
/// about a millisecond, which is longer than most jobs, on a core that another task could use.
struct Queue {
  ~Queue() { take_over(this); }

  void serve() {
    take_over(this);
    take_jobs();
    hand_over(this);
  }

  void take_jobs() {
    std::unique_lock lock(mutex);
    for (;; ++free_workers) {
      changed.wait(lock, [&] { return is_closed || !jobs.empty(); });
      if (jobs.empty()) return;
      const auto [work, argument] = jobs.front();
      jobs.pop_front();
      lock.unlock();
      work(argument);
      lock.lock();
    }
  }

  std::mutex mutex;
  std::condition_variable changed;
  std::deque<std::pair<void (*)(void*), void*>> jobs;
  std::size_t free_workers = 0;  ///< those that no queued job counts on
  std::size_t workers = 0;
  bool is_closed = false;
};

/// Has a worker of oneTBB serve the queue, if it is sure to have one. It has only so many for the
/// whole process, half of which stay free for loops, and a job must never wait for one.
bool borrow_worker(const std::shared_ptr<Queue>& queue) {
  static std::atomic<std::size_t> borrowed = 0;
  if (++borrowed >=
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism) / 2) {
    --borrowed;
    return false;
  }
  // An arena outlives its handle until its work is done, and this one asks for exactly one worker.
  tbb::task_arena(1, 0).enqueue([queue] {
    queue->serve();
    --borrowed;
  });
  return true;
}

bool start_worker(const std::shared_ptr<Queue>& queue, std::size_t stack_bytes) {
  using Handle = std::shared_ptr<Queue>;
  const auto serve = [](void* handle) -> void* {
    (*std::unique_ptr<Handle>(static_cast<Handle*>(handle)))->serve();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  auto* handle = new (std::nothrow) Handle(queue);
  pthread_t thread{};
  const bool runs = handle != nullptr && pthread_create(&thread, &attributes, serve, handle) == 0;
  pthread_attr_destroy(&attributes);
  if (!runs) delete handle;
  return runs;
}

}  // namespace

unsigned available_cores() {
  static const std::optional<unsigned> quota = read_cgroup_limits().cores;
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  return std::min(cores, quota.value_or(cores));
}

struct ThreadPool::State {
  /// It has locks that a thread of the parent may have held at a fork.
  struct Tbb {
    Tbb(unsigned helpers, std::size_t stack_bytes)
        : stack(tbb::global_control::thread_stack_size, stack_bytes),
          loops(static_cast<int>(std::max(helpers, 1U)), 0) {}

    tbb::global_control stack;
    tbb::global_control threads{tbb::global_control::max_allowed_parallelism, max_threads()};
    tbb::task_arena loops;
  };

  explicit State(unsigned cores) : max_helpers(std::min(cores, available_cores()) - 1) {
    if (can_use_tbb()) tbb.emplace(max_helpers, stacks.bytes);
  }

  unsigned max_helpers;  ///< more would only take turns on the hardware
  Stacks stacks;
  std::optional<Tbb> tbb;
  std::shared_ptr<Queue> queue = std::make_shared<Queue>();
};

ThreadPool::ThreadPool(unsigned cores) : state_(std::make_unique<State>(cores)) {}

ThreadPool::~ThreadPool() {
  Queue& queue = *state_->queue;
  {
    const std::scoped_lock lock(queue.mutex);
    queue.is_closed = true;
    queue.changed.notify_all();
  }
  hand_over(&queue);
}

void ThreadPool::offer(std::size_t count, const std::function<void()>& work) noexcept try {
  // The helpers' stacks come on top of about as many for jobs.
  if (!state_->tbb || !state_->stacks.have_room_for(2UL * available_cores())) return;
  const auto shared = std::make_shared<std::function<void()>>(work);
  hand_over(shared.get());
  for (count = std::min<std::size_t>(count, state_->max_helpers); count > 0; --count) {
    state_->tbb->loops.enqueue([shared] {
      take_over(shared.get());
      (*shared)();
    });
  }
} catch (const std::bad_alloc&) {
  return;  // the loop does without
}

bool ThreadPool::launch(void (*work)(void*), void* argument) {
  Queue& queue = *state_->queue;
  const Stacks& stacks = state_->stacks;
  std::unique_lock lock(queue.mutex);
  if (queue.free_workers > 0) {
    --queue.free_workers;
  } else {
    if (!stacks.have_room_for(queue.workers + 1)) return false;
    ++queue.workers;
    lock.unlock();
    hand_over(&queue);
    // oneTBB does not recover when the system refuses it a thread, as it may under a limit.
    const bool has_worker = (state_->tbb && !stacks.limit && borrow_worker(state_->queue)) ||
                            start_worker(state_->queue, stacks.bytes);
    lock.lock();
    if (!has_worker) {
      --queue.workers;
      return false;
    }
  }
  queue.jobs.emplace_back(work, argument);
  queue.changed.notify_one();
  return true;
}

}  // namespace veil::runtime::workers
