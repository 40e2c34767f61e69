#pragma once

#include "support/limits/run.hpp"

namespace veil::driver {

/// A stopped search may still hold a machine, but in its run every checkpoint throws. This calls
/// `work` outside the current run and without limits.
template <class Work>
auto outside_run(const Work& work) {
  const runtime::OutsideRun recess;
  return work();
}

/// Likewise, but `work` gets runtime::Stopped once `time` is over.
template <class Work>
auto in_grace_period(runtime::Seconds time, const Work& work) {
  return outside_run([&] {
    const runtime::Run run({.time = time});
    return work();
  });
}

}  // namespace veil::driver
