#pragma once

#include <optional>

#include "automata/automaton.hpp"
#include "machine/symbolic.hpp"
#include "symbolic/arena.hpp"
#include "symbolic/plan.hpp"

namespace veil::symbolic {

/// The strategy that follows a plan from the initial state: see machine::implement. Nothing if it
/// has over `max_edges`.
std::optional<automata::Automaton> unroll(const Plan& plan, const Arena& arena,
                                          std::size_t max_edges);

/// The machine that follows a plan with the arena's own latches, and lists no states. If the
/// relation of all winning moves has more nodes than given, it finds the outputs layer by layer.
machine::SymbolicMachine to_latches(const Plan& plan, const Arena& arena,
                                    std::size_t max_relation_nodes);

}  // namespace veil::symbolic
