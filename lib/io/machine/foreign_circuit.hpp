#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "io/machine/machine_file.hpp"
#include "io/machine/source.hpp"
#include "io/problem/request.hpp"

/// What other tools, such as Yosys, put into a circuit beside a controller's ports.
namespace veil::io {

/// Whether a gate, a latch or an output reads the input at this position.
bool reads_input(const Aiger& circuit, std::size_t position);

/// Makes an output of each named latch that the problem has among its outputs and the circuit has
/// not, so that formulas can speak of registers. Refuses a register that is declared as an input.
void expose_latches(Aiger& circuit, const problem::Problem& problem);

/// Starts the circuit as a reset leaves it, and holds the reset inactive. A reset is an input with
/// one of the usual names, which the problem does not declare.
void release_reset(Aiger& circuit, const std::function<bool(const std::string&)>& is_declared);

/// Gives each latch without an initial value an input `init:...`, which it shows in the first step,
/// as `write_aiger -zinit` does. If there are at most `few` such latches, it leaves them alone.
void start_from_inputs(Aiger& circuit, const text::Source& source, std::size_t few);

/// The input is the first value of a register, which nobody chooses and nobody sees.
inline bool is_initial_value(const std::string& name) { return name.starts_with("init:"); }

/// Ways in which the circuit may not mean what it is taken to, in any problem and in this one.
std::vector<std::string> doubts_about(const Aiger& circuit);
std::vector<std::string> doubts_about(const Aiger& circuit, const problem::Problem& problem);

/// The signals of the machine in a file, for a problem that declares none. Empty unless it is a
/// circuit.
OfferedSignals signals_of_circuit(const MachineSource& source);

}  // namespace veil::io
