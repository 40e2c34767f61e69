#pragma once

#include "problem/query.hpp"

namespace veil::independence {

/// Synthesis in which the visible outputs must not depend on some inputs, though the hidden outputs
/// may. It plays on sets of situations: the visible outputs are chosen for the set, and the hidden
/// ones for each member. That is exact for safety, and liveness goes through counters.
///
/// Several such secrets are met as one, about all their inputs and all that any of their observers
/// sees. That refutes only if they are all the same. The problem must outlive the solver, and have
/// Mealy semantics, no masks, and no other secret from an observer who knows the transducer.
problem::Solver make_solver(const problem::Problem& problem);

}  // namespace veil::independence
