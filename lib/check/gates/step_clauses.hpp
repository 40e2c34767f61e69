#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "machine/circuit.hpp"
#include "support/sat/encode.hpp"

namespace veil::check {

/// One step of a circuit as clauses of a solver, with new variables for its inputs.
struct StepClauses {
  StepClauses(const machine::Circuit& circuit, sat::Solver& solver, sat::Literals state)
      : latches(std::move(state)), inputs(solver.fresh(circuit.input_count)) {
    sat::Gates gates(solver);
    reaction = react(circuit, -sat::truth, inputs, latches, std::ref(gates), std::negate());
  }
  /// The step from any state.
  StepClauses(const machine::Circuit& circuit, sat::Solver& solver)
      : StepClauses(circuit, solver, solver.fresh(circuit.next.size())) {}

  sat::Literals latches;
  sat::Literals inputs;
  machine::Reaction<sat::Literal> reaction;
};

/// The values of some literals in the solver's last model.
inline std::vector<bool> values_of(const sat::Solver& solver, const sat::Literals& literals) {
  std::vector<bool> values;
  values.reserve(literals.size());
  for (const sat::Literal literal : literals) values.push_back(solver.value(literal));
  return values;
}

}  // namespace veil::check
