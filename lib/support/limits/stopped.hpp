#pragma once

#include <stdexcept>

namespace veil::runtime {

/// The work ended without an answer: a limit was reached, or nobody needs the answer any more.
class Stopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One construction outgrew what it can represent or was allowed. Another one may still succeed.
class TooLarge : public Stopped {
 public:
  using Stopped::Stopped;
};

}  // namespace veil::runtime
