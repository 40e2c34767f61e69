#include "support/tasks/work_split.hpp"

#include <algorithm>

#include "support/tasks/task_group.hpp"

namespace veil::runtime {

std::size_t workers_for(std::size_t jobs, std::size_t least_per_worker) {
  const std::size_t wanted = jobs / least_per_worker;
  return wanted > 1 ? std::min(wanted, 1 + idle_cores()) : 1;
}

WorkSplit::WorkSplit(std::size_t jobs, std::size_t workers,
                     const std::function<std::size_t(std::size_t job)>& suited_worker)
    : queues_(workers) {
  for (std::size_t job = 0; job < jobs; ++job) queues_[suited_worker(job)].jobs.push_back(job);
}

std::optional<std::size_t> WorkSplit::take(std::size_t worker) {
  for (std::size_t i = 0; i < queues_.size(); ++i) {
    auto& [mutex, jobs] = queues_[(worker + i) % queues_.size()];
    const std::scoped_lock lock(mutex);
    if (jobs.empty()) continue;
    const bool is_own = i == 0;
    const std::size_t job = is_own ? jobs.front() : jobs.back();
    is_own ? jobs.pop_front() : jobs.pop_back();
    return job;
  }
  return std::nullopt;
}

}  // namespace veil::runtime
