#pragma once

#include "check/bayes/measure.hpp"
#include "io/machine/machine.hpp"
#include "io/machine/trace.hpp"
#include "problem/answer.hpp"

namespace veil::driver {

/// Runs a machine on a log of inputs, and finds when each observer first knows her secret. Hidden
/// is the problem's set, or else the one that the machine's file names. Throws runtime::Stopped.
problem::Replay replay(const problem::Problem& problem, const io::LoadedMachine& machine,
                       const io::Trace& trace, const check::Measurement& measurement = {});

}  // namespace veil::driver
