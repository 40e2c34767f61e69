#pragma once

#include <cstddef>

#include "machine/controller.hpp"
#include "symbolic/arena.hpp"
#include "symbolic/plan.hpp"

namespace veil::symbolic {

/// The machine that follows the system's plan. Its states are listed unless that takes over
/// `max_listed_edges`.
machine::Controller controller_of(const Plan& plan, const Arena& arena,
                                  std::size_t max_listed_edges);

}  // namespace veil::symbolic
