#include "io/write/machine.hpp"

#include "io/write/circuit/netlist.hpp"
#include "io/write/drawing/dot.hpp"
#include "io/write/hoa/hoa.hpp"
#include "io/write/table.hpp"

namespace veil::io {

Code write_code(const problem::Problem& problem, const machine::Controller& controller,
                const ltl::SignalSet& hidden, MachineFormat format) {
  if (controller.chances() != nullptr && format != MachineFormat::table &&
      format != MachineFormat::c) {
    throw text::InputError(
        "a machine with chances is written as a table or in C; for a format with fair coins, ask "
        "the synthesizer for that format, so that it proves the rounded machine");
  }
  switch (format) {
    case MachineFormat::table:
      return {write_table(problem, controller)};
    case MachineFormat::aiger:
      return {write_aiger({problem, controller, hidden})};
    case MachineFormat::binary_aiger:
      return {write_binary_aiger({problem, controller, hidden})};
    case MachineFormat::verilog:
      return write_verilog(problem, controller, hidden);
    case MachineFormat::c:
      return write_c(problem, controller, hidden);
    case MachineFormat::dot:
      return {write_dot(problem, controller, hidden)};
    case MachineFormat::hoa:
      break;
  }
  return {write_hoa({problem, controller.listed(), hidden})};
}

}  // namespace veil::io
