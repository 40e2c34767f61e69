#pragma once

#include <new>
#include <optional>
#include <string>

#include "support/limits/stopped.hpp"

namespace veil::runtime {

/// Runs `work`, and returns the limit that ended it early, if one did.
template <class Job>
std::optional<std::string> interruption_of(const Job& work) {
  try {
    work();
    return std::nullopt;
  } catch (const Stopped& stop) {
    return stop.what();
  } catch (const std::bad_alloc&) {
    return "out of memory";
  }
}

}  // namespace veil::runtime
