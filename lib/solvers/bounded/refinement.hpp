#pragma once

#include "automata/translate/compiler.hpp"
#include "problem/answer.hpp"
#include "solvers/bounded/move_table.hpp"

/// What one leak to an observer who knows the transducer shows about all machines.
namespace veil::bounded {

/// An NBW that accepts some computation of every machine over the ports that keeps the secret, and
/// none of the machine that leaked it. Either a machine answers the leak's inputs otherwise, where
/// the observer or the assumptions can tell, or it has a computation that satisfies the
/// assumptions, looks the same and is an alibi. The leak's word must give the values of the coins.
automata::Automaton refinement_from(const problem::Problem& problem, const problem::Secret& secret,
                                    const problem::Observer& observer, const problem::Leak& leak,
                                    const MachinePorts& ports, automata::Compiler& compiler,
                                    const dd::Manager& manager);

/// Requires that a pruned NBW accepts some computation of the machine in the table. Each input
/// letter of its labels gets a column; throws runtime::TooLarge if one label has too many.
void require_some_computation(sat::Solver& sat, MoveTable& table, const automata::Automaton& nbw);

}  // namespace veil::bounded
