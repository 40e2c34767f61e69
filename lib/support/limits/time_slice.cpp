#include "support/limits/time_slice.hpp"

#include "support/limits/interruption.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::runtime {

bool all_end_within(std::optional<Seconds> time, const std::vector<std::function<void()>>& tasks) {
  TaskGroup group;
  const Stopwatch watch;
  for (const auto& task : tasks) group.start(task);
  std::size_t ended = 0;
  while (group.next_finished(time ? std::optional(*time - watch.elapsed()) : std::nullopt)) ++ended;
  checkpoint();  // work that the run's limit stopped has not ended by itself
  return ended == tasks.size();
}

void improve_for(std::optional<Seconds> time, const std::function<void()>& work) {
  interruption_of([&] { ends_within(time, work); });
}

}  // namespace veil::runtime
