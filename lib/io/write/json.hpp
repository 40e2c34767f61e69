#pragma once

#include <optional>
#include <string>

#include "problem/answer.hpp"
#include "support/base/stats.hpp"
#include "support/text/error.hpp"

/// Answers as one JSON object on one line. docs/answers.md lists the keys.
namespace veil::io {

/// `machine` is the text of the machine or of the counter-strategy, if it should be included.
std::string write_json(const problem::Problem& problem, const problem::Synthesis& synthesis,
                       const std::optional<std::string>& machine);

std::string write_json(const problem::Problem& problem, const problem::MachineCheck& review);

std::string write_json(const problem::Problem& problem, const problem::CounterCheck& review);

std::string write_json(const problem::Problem& problem, const problem::Replay& replay);

std::string write_json(const text::InputError& error);

/// `stage` is what was under way when a limit was reached, if one was.
std::string write_json_unknown(const std::string& reason, const base::Stats& stats,
                               const std::string& stage = "");

}  // namespace veil::io
