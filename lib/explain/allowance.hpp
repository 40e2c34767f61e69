#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "support/limits/run.hpp"

/// Work that follows a verdict, and must neither lose it nor hold it up for long.
namespace veil::explain {

/// Does `work`, and returns the limit or the error that ended it early, if any. It throws nothing.
std::optional<std::string> failure_of(const std::function<void()>& work);

/// Some time, from now on, for several pieces of such work.
class Allowance {
 public:
  explicit Allowance(runtime::Seconds time) : end_(runtime::now() + time) {}

  [[nodiscard]] runtime::Seconds left() const;

  /// Runs the tasks side by side until all have ended, the time is over or the run is stopped. It
  /// throws nothing, so a task must store each finding as soon as that is proved.
  void spend_on(const std::vector<std::function<void()>>& tasks) const;

 private:
  runtime::Seconds end_;
};

}  // namespace veil::explain
