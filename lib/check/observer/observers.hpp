#pragma once

#include "check/observer/step_secret.hpp"

/// Observers as estimators. One who knows the transducer knows the model's machine.
namespace veil::check {

/// The words of K that satisfy `formula`.
TransitionSystem words_of(SymbolicModel& model, const problem::Problem& problem,
                          const problem::Observer& observer, ltl::Formula formula);

/// A step secret, for an observer who knows `known` in place of what the problem says she does.
StepSecret step_secret(SymbolicModel& model, const problem::Problem& problem,
                       const problem::Observer& observer, const problem::Secret& secret,
                       ltl::Formula known);

/// Where there is no machine for her to know, she knows the specification. Every machine that meets
/// it tells her at least as much.
problem::Observer without_machine(problem::Observer observer);

}  // namespace veil::check
