#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/problem/statement.hpp"

namespace veil::io {

/// The signals of a circuit that is to be judged. They stand in where the problem declares none.
struct OfferedSignals {
  std::vector<std::string> inputs;
  std::vector<std::string> outputs;
  /// Inputs that no gate reads, and registers. They count only if a formula names them.
  std::vector<std::string> optional_inputs;
  std::vector<std::string> optional_outputs;
};

/// A problem as the user gives it: a file, and what flags or a program's overrides say instead.
struct ProblemRequest {
  std::optional<Input> problem;
  Statement overrides{.signals = {.is_partition = true}};
  /// It is read to judge a given machine, so assumptions that nothing satisfies are no error.
  bool is_for_judging = false;
  OfferedSignals offered;

  [[nodiscard]] bool is_empty() const {
    return !problem && overrides.spec.empty() && overrides.formula_files.empty() &&
           overrides.tlsf_files.empty() && overrides.secrets.empty();
  }
};

}  // namespace veil::io
