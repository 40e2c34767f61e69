#pragma once

#include "automata/automaton.hpp"
#include "automata/translate/generalized.hpp"
#include "io/write/hoa/hoa.hpp"

/// Our kinds of automata in HOA's terms. Each result has at least one state.
namespace veil::io {

using Marks = MarkedAutomaton::Marks;

MarkedAutomaton marked_nbw(const automata::Automaton& nbw, Marks marks);
MarkedAutomaton marked_dpw(const automata::Automaton& dpw, Marks marks);

/// The NGBW, projected so that it does not speak of `hidden`.
MarkedAutomaton marked_ngbw(const automata::GeneralizedBuchi& ngbw, const ltl::SignalSet& hidden,
                            Marks marks);

/// The UCW of the words that none of the NBWs accepts. HOA gives the branches of a universal edge
/// the same marks, so they always stand on states.
MarkedAutomaton marked_ucw(const dd::Manager& manager,
                           const std::vector<automata::Automaton>& violations);

}  // namespace veil::io
