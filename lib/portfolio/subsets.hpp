#pragma once

#include "automata/translate/compiler.hpp"
#include "portfolio/decomposition.hpp"

/// Most of a specification is usually beside the point. These two find the part that decides it,
/// guided by counterexamples. They give up, with unknown, when that part is the whole.
namespace veil::portfolio {

/// Solves a growing subset of the objective's conjuncts. An unrealizable subset refutes the whole;
/// otherwise a conjunct that the subset's machine violates joins it, and if there is none, that
/// machine is the answer.
problem::Result solve_by_weakening(const objective::Objective& objective, problem::Want want,
                                   automata::Compiler& compiler, const Settings& settings,
                                   const GameSolver& solve);

/// The dual: keeps a growing subset of the disjuncts, such as the assumptions that the system may
/// rely on, and adds one that the environment's winning machine lets come true. `prove` need only
/// answer where the system wins.
problem::Result solve_by_strengthening(const objective::Objective& objective, problem::Want want,
                                       automata::Compiler& compiler, const Settings& settings,
                                       const GameSolver& prove);

}  // namespace veil::portfolio
