#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/machine/source.hpp"
#include "ltl/formula/formula.hpp"
#include "machine/controller.hpp"
#include "problem/problem.hpp"

namespace veil::io {

struct LoadedMachine {
  /// Over the problem's signals, their certificates and its coins. Only reachable states are
  /// listed, and it is deterministic if the file is.
  machine::Controller controller;
  /// In some state, some input leaves a choice of outputs.
  bool leaves_outputs_free = false;
  /// What the file says is hidden.
  std::optional<ltl::SignalSet> hidden;
  /// Under certified privacy, the signals of which the file has a certificate for every secret, and
  /// that some secret's observer would otherwise see.
  ltl::SignalSet certified;
  /// What the file calls coin 0, coin 1, and so on.
  std::vector<std::string> coin_names;
  /// Some of those coins are the first values of registers, which the file leaves open.
  bool starts_anywhere = false;
  std::vector<std::string> warnings;
};

/// When the states of a circuit are listed.
enum class States : std::uint8_t { as_needed, always_listed };

/// Reads a Mealy machine in HOA, a table in CSV, or a circuit in AIGER or Verilog. A leading
/// line with a verdict is skipped. It must set the problem's outputs and masks, and may read its
/// inputs and coins. Outputs `cert<k>_<s>` are certificates under certified privacy, and are
/// projected away under plain privacy. Masks, and under Moore semantics outputs, must not depend on
/// the step's inputs.
LoadedMachine read_machine(const MachineSource& machine, const problem::Problem& problem,
                           problem::Privacy privacy, States states = States::as_needed);

/// Reads a machine for the environment, in the same formats. It must set the problem's inputs, and
/// may read what the system sets, but within a step only what is set before the inputs.
LoadedMachine read_counter_strategy(const MachineSource& machine, const problem::Problem& problem,
                                    problem::Privacy privacy, States states = States::as_needed);

}  // namespace veil::io
