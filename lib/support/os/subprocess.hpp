#pragma once

#include <chrono>

#include <optional>
#include <string>
#include <vector>

namespace veil::runtime {

struct Finished {
  bool succeeded;
  std::string output;
  std::string errors;
};

/// Runs a program on the PATH with an input. Nothing if it is missing. It fails if it takes over
/// `patience` or the task is stopped; then it is killed, together with all that it started.
std::optional<Finished> run_program(std::vector<std::string> command, const std::string& input,
                                    std::chrono::duration<double> patience);

/// Just what it prints, and nothing unless it succeeds.
inline std::optional<std::string> subprocess_output(std::vector<std::string> command,
                                                    const std::string& input,
                                                    std::chrono::duration<double> patience) {
  auto done = run_program(std::move(command), input, patience);
  return done && done->succeeded ? std::optional(std::move(done->output)) : std::nullopt;
}

}  // namespace veil::runtime
