#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>

#include "support/limits/run.hpp"

namespace veil::numbers {

/// A bound on work that is counted in operations and not in time, so that a computation which is
/// cut short gives the same result on every machine.
class Effort {
 public:
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  explicit Effort(std::size_t operations = unlimited) : left_(operations) {}

  /// False once the effort is spent. It is also a checkpoint.
  bool spend(std::size_t operations) {
    runtime::checkpoint();
    left_ -= std::min(left_, operations);
    return left_ > 0;
  }
  [[nodiscard]] bool is_spent() const { return left_ == 0; }

 private:
  std::size_t left_;
};

}  // namespace veil::numbers
