#pragma once

#include "problem/query.hpp"

namespace veil::hiding {

/// A solver for plain privacy that races each query of `solver` with the judge of the last machine
/// that it found. Such a machine meets the specification, and often needs less hidden than it was
/// made for. The problem and `solver` must outlive the result.
problem::Solver reusing_machines(const problem::Problem& problem, const problem::Solver& solver);

}  // namespace veil::hiding
