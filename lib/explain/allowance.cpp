#include "explain/allowance.hpp"

#include <algorithm>
#include <exception>

#include "hiding/interruption.hpp"
#include "support/tasks/task_group.hpp"
#include "support/text/error.hpp"

namespace veil::explain {

std::optional<std::string> interruption_of(const std::function<void()>& work) {
  try {
    return hiding::interruption_of(work);
  } catch (const text::InputError& error) {
    return error.cause();
  } catch (const std::exception& error) {
    return std::string("internal error: ") + error.what();
  }
}

runtime::Seconds Allowance::left() const {
  return std::max<runtime::Seconds>(end_ - Clock::now(), runtime::Seconds::zero());
}

void Allowance::spend_on(const std::vector<std::function<void()>>& tasks) const {
  if (tasks.empty() || left() == runtime::Seconds::zero()) return;
  interruption_of([&] {
    runtime::TaskGroup group;
    for (const auto& task : tasks) group.start([&task] { interruption_of(task); });
    while (group.next_finished(left())) {
    }
  });
}

}  // namespace veil::explain
