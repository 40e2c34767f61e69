#pragma once

#include <string>

#include "problem/answer.hpp"
#include "support/limits/run.hpp"

/// An answer as an HTML page, with as many examples of how its secrets are kept as are found in
/// `time`. These work outside the current run, which may have been stopped.
namespace veil::driver {

std::string report(const problem::Problem& problem, const problem::Synthesis& synthesis,
                   runtime::Seconds time);
std::string report(const problem::Problem& problem, const problem::MachineCheck& check,
                   runtime::Seconds time);
std::string report(const problem::Problem& problem, const problem::CounterCheck& check,
                   runtime::Seconds time);

}  // namespace veil::driver
