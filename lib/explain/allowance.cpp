#include "explain/allowance.hpp"

#include <algorithm>
#include <exception>

#include "support/limits/interruption.hpp"
#include "support/limits/time_slice.hpp"
#include "support/text/error.hpp"

namespace veil::explain {

std::optional<std::string> failure_of(const std::function<void()>& work) {
  try {
    return runtime::interruption_of(work);
  } catch (const text::InputError& error) {
    return error.cause();
  } catch (const std::exception& error) {
    return std::string("internal error: ") + error.what();
  }
}

runtime::Seconds Allowance::left() const {
  return std::max(end_ - runtime::now(), runtime::Seconds::zero());
}

void Allowance::spend_on(const std::vector<std::function<void()>>& tasks) const {
  if (tasks.empty() || left() == runtime::Seconds::zero()) return;
  std::vector<std::function<void()>> guarded;
  guarded.reserve(tasks.size());
  for (const auto& task : tasks) guarded.emplace_back([&task] { failure_of(task); });
  failure_of([&] { runtime::all_end_within(left(), guarded); });
}

}  // namespace veil::explain
