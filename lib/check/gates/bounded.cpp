#include "check/gates/safety.hpp"
#include "check/gates/step_clauses.hpp"

namespace veil::check {

Stimuli shortest_failure(const machine::Circuit& circuit) {
  sat::Solver solver;
  std::vector<sat::Literals> inputs;
  for (sat::Literals state(circuit.next.size(), -sat::truth);;) {
    const StepClauses step(circuit, solver, state);
    inputs.push_back(step.inputs);
    solver.add({step.reaction.outputs[allowed_output]});
    if (solver.solve({step.reaction.outputs[alarm_output]})) break;
    solver.add({-step.reaction.outputs[alarm_output]});
    state = step.reaction.next;
  }
  Stimuli stimuli;
  for (const sat::Literals& step : inputs) stimuli.push_back(values_of(solver, step));
  return stimuli;
}

}  // namespace veil::check
