#pragma once

#include <optional>

#include "ltl/formula/lasso.hpp"
#include "machine/controller.hpp"
#include "problem/problem.hpp"

/// Nothing is asked of a run that breaks the assumptions. If they speak of outputs, a machine may
/// win by breaking them itself, which is never what the user meant.
namespace veil::explain {

/// Whether a formula speaks of signals that the machine sets.
bool machine_can_affect(const problem::Problem& problem, ltl::Formula formula);

/// The runs on which the machine is not the first to make `expected` impossible: while the run can
/// still satisfy it, the machine's part of each step keeps that so. Every word of `expected` is
/// one.
ltl::Formula never_spoils(const problem::Problem& problem, ltl::Formula expected);

/// A run of the machine outside a language, whether or not the run satisfies the assumptions.
std::optional<ltl::Lasso> run_outside(problem::Problem problem,
                                      const machine::Controller& controller, ltl::Formula language);

}  // namespace veil::explain
