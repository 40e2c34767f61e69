#pragma once

#include <cstdint>
#include <string>

#include "io/write/circuit/code.hpp"
#include "io/write/circuit/netlist.hpp"
#include "io/write/drawing/dot.hpp"
#include "io/write/hoa/hoa.hpp"
#include "io/write/moves.hpp"

namespace veil::io {

enum class MachineFormat : std::uint8_t { hoa, aiger, verilog, dot, binary_aiger, c, table };

constexpr bool is_circuit(MachineFormat format) {
  return format != MachineFormat::hoa && format != MachineFormat::dot &&
         format != MachineFormat::table;
}

/// Writes the machine of either player. Only the formats of circuits take one whose states are not
/// listed, and only DOT takes a nondeterministic one. One with chances goes only into a table or
/// C; any other format is a text::InputError for it.
Code write_code(const problem::Problem& problem, const machine::Controller& controller,
                const ltl::SignalSet& hidden, MachineFormat format);

/// Only the text of the machine.
inline std::string write_machine(const problem::Problem& problem,
                                 const machine::Controller& controller,
                                 const ltl::SignalSet& hidden, MachineFormat format) {
  return write_code(problem, controller, hidden, format).text;
}

}  // namespace veil::io
