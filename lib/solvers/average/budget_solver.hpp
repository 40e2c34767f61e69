#pragma once

#include "portfolio/settings.hpp"
#include "problem/query.hpp"

namespace veil::average {

/// Answers a query with a budget for masks on the game of situations that has no budget, so that
/// the work grows only linearly with the window. It decides a credit for a safety objective; for a
/// window, or with liveness, the verdict may be unknown. It gives no counter-strategy.
///
/// The problem must have masks and no observer who knows the transducer.
problem::Solver make_budget_solver(const problem::Problem& problem);

/// Races `exact` against that solver on the queries that have a budget for masks.
problem::Solver with_budget_solver(const problem::Problem& problem,
                                   const portfolio::Settings& settings, problem::Solver exact);

}  // namespace veil::average
