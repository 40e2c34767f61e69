#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <vector>

namespace veil::runtime {

/// How many workers are worth starting for some jobs just now: at least one.
std::size_t workers_for(std::size_t jobs, std::size_t least_per_worker);

/// Deals out the numbers of jobs to workers that have caches of their own. Each gets the jobs that
/// suit it, in order, and then helps with the last ones of the others.
class WorkSplit {
 public:
  WorkSplit(std::size_t jobs, std::size_t workers,
            const std::function<std::size_t(std::size_t job)>& suited_worker);
  /// Where neighbouring jobs are alike: each worker has one block of them.
  WorkSplit(std::size_t jobs, std::size_t workers)
      : WorkSplit(jobs, workers, [&](std::size_t job) { return job * workers / jobs; }) {}

  /// A job that nobody has taken yet. Threads may call it at once.
  std::optional<std::size_t> take(std::size_t worker);

 private:
  struct Queue {
    std::mutex mutex;
    std::deque<std::size_t> jobs;
  };
  std::vector<Queue> queues_;
};

}  // namespace veil::runtime
