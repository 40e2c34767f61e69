#pragma once

#include <string>

#include "problem/answer.hpp"

/// Answers as one HTML page that loads nothing and runs no script. A machine is shown if its states
/// are listed, or if `listed` has them for a circuit.
namespace veil::io {

std::string write_report(const problem::Problem& problem, const problem::Synthesis& synthesis,
                         const problem::Examples& examples,
                         const std::optional<machine::Controller>& listed = {});

std::string write_report(const problem::Problem& problem, const problem::MachineCheck& check,
                         const problem::Examples& examples);

std::string write_report(const problem::Problem& problem, const problem::CounterCheck& check);

}  // namespace veil::io
