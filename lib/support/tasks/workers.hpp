#pragma once

#include <cstddef>
#include <functional>
#include <memory>

/// The threads behind task_group.hpp, from oneTBB.
namespace veil::runtime::workers {

/// Those on which the process may run, or as many as its control groups have a quota for.
unsigned available_cores();

/// While a Pool lives, oneTBB may have more threads than cores. A task that may never end needs a
/// thread of its own, or it would starve those queued behind it; the Scheduler rations the cores.
class ThreadPool {
 public:
  explicit ThreadPool(unsigned cores);
  ~ThreadPool();
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  /// Starts `work(argument)` on a thread of its own. It must end before the pool does. Returns
  /// false if the system has no room for another thread.
  [[nodiscard]] bool launch(void (*work)(void*), void* argument);

  /// Has up to `count` workers call `work`, at some later time or never. It must not throw.
  void offer(std::size_t count, const std::function<void()>& work) noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace veil::runtime::workers
