#include "io/write/machine.hpp"

#include "io/write/circuit/netlist.hpp"
#include "io/write/dot.hpp"
#include "io/write/hoa.hpp"

namespace veil::io {

std::string write_machine(const problem::Problem& problem, const machine::Controller& controller,
                          const ltl::SignalSet& hidden, MachineFormat format) {
  switch (format) {
    case MachineFormat::aiger:
      return write_aiger({problem, controller, hidden});
    case MachineFormat::binary_aiger:
      return write_binary_aiger({problem, controller, hidden});
    case MachineFormat::verilog:
      return write_verilog({problem, controller, hidden});
    case MachineFormat::c:
      return write_c({problem, controller, hidden});
    case MachineFormat::dot:
      return write_dot(problem, controller, hidden);
    case MachineFormat::hoa:
      break;
  }
  return write_hoa({problem, controller.listed(), hidden});
}

}  // namespace veil::io
