#pragma once

#include <string>

#include "io/write/circuit/abc.hpp"
#include "io/write/moves.hpp"
#include "machine/controller.hpp"

/// A machine as a circuit. One step of the machine is one clock cycle.
namespace veil::io {

/// What a reader of the source should know of a signal; often nothing.
inline std::string_view remark_on(const problem::Problem& problem, const ltl::SignalSet& hidden,
                                  ltl::Signal signal) {
  const problem::Role role = problem.signals.role_of(signal);
  if (role == problem::Role::coin)
    return "coin: a fresh random bit in each step, which nobody sees";
  if (role == problem::Role::mask) return "mask";
  const Visibility kind = visibility(problem, hidden, signal);
  return kind == Visibility::visible ? "" : name_of(kind);
}

/// The gates of a machine, with the names and remarks that the formats for circuits write beside
/// them.
struct Netlist {
  Netlist(const problem::Problem& problem, const machine::Controller& controller,
          const ltl::SignalSet& hidden)
      : problem(problem),
        inputs(controller.inputs()),
        outputs(controller.outputs()),
        hidden(hidden),
        circuit(shrink_with_abc(controller.circuit())) {}

  const problem::Problem& problem;
  const ltl::SignalSet& inputs;
  const ltl::SignalSet& outputs;
  const ltl::SignalSet& hidden;
  machine::Circuit circuit;
};

/// ASCII AIGER by SYNTCOMP's conventions: latches start at 0, and the symbol table names the
/// signals and latches. The comment section has the lines `hidden: NAME` and `coin: NAME`.
std::string write_aiger(const Netlist& netlist);
std::string write_binary_aiger(const Netlist& netlist);
/// The circuit in binary AIGER, without symbols or comments.
std::string binary_aiger_of(const machine::Circuit& circuit);

}  // namespace veil::io
