#include "support/limits/time_slice.hpp"

#include "support/tasks/task_group.hpp"

namespace veil::runtime {

bool ends_within(std::optional<Seconds> time, const std::function<void()>& work) {
  TaskGroup group;
  group.start(work);
  const bool has_ended = group.next_finished(time).has_value();
  checkpoint();  // work that the run's limit stopped has not ended by itself
  return has_ended;
}

}  // namespace veil::runtime
