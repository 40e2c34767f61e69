#include "support/limits/progress.hpp"

#include <cmath>
#include <utility>

#include "support/tasks/scheduler.hpp"

namespace veil::runtime {

void report(std::string_view key, std::string value) {
  const TaskScope* scope = TaskScope::current();
  if (scope == nullptr) return;
  Task& task = scope->task;
  const auto lock = task.scheduler.lock();
  if (key == "stage") {
    task.scheduler.enter_stage(task, std::move(value));
  } else {
    task.progress.notes[std::string(key)] = std::move(value);
  }
}

void report_size(std::string_view key, std::size_t size) {
  const TaskScope* scope = TaskScope::current();
  if (scope == nullptr) return;
  const auto lock = scope->task.scheduler.lock();
  scope->task.progress.sizes[std::string(key)] = static_cast<double>(size);
}

std::optional<Progress> progress_at_stop() {
  const TaskScope* scope = TaskScope::current();
  if (scope == nullptr) return std::nullopt;
  Scheduler& scheduler = scope->task.scheduler;
  const auto lock = scheduler.lock();
  return scheduler.stop_reason() ? std::optional(scheduler.progress()) : std::nullopt;
}

base::Stats in_work(const base::Stats& stats) {
  constexpr std::string_view unit = "seconds";
  base::Stats converted;
  for (const auto& [key, value] : stats) {
    if (key.ends_with(unit)) {
      converted[key.substr(0, key.size() - unit.size()) + "work"] =
          std::round(value * work_per_second);
    } else {
      converted[key] = value;
    }
  }
  return converted;
}

}  // namespace veil::runtime
