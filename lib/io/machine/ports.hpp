#pragma once

#include <optional>
#include <string>
#include <vector>

#include "automata/turns.hpp"
#include "io/machine/machine_file.hpp"

namespace veil::io {

/// What the signals of a machine's file are in the problem.
struct Ports {
  /// By the file's variable. Absent for a clock, and for a certificate that is of no interest.
  std::vector<std::optional<ltl::Signal>> matched;
  ltl::SignalSet inputs;  ///< with those that the file ignores
  ltl::SignalSet outputs;
  ltl::SignalSet certificates;  ///< among either
  std::vector<std::string> coin_names;
  std::optional<ltl::SignalSet> hidden;
};

/// Refuses a signal that the problem lacks or gives to the other player, and a missing output.
Ports match_ports(const MachineFile& file, const problem::Problem& problem,
                  problem::Privacy privacy, automata::Player player);

}  // namespace veil::io
