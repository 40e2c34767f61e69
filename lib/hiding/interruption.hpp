#pragma once

#include <new>
#include <optional>
#include <string>

#include "support/limits/stopped.hpp"

namespace veil::hiding {

/// Runs `work`, and returns why it ended early if it did.
template <class Work>
std::optional<std::string> interruption_of(const Work& work) {
  try {
    work();
    return std::nullopt;
  } catch (const runtime::Stopped& stop) {
    return stop.what();
  } catch (const std::bad_alloc&) {
    return "out of memory";
  }
}

}  // namespace veil::hiding
