#pragma once

#include "automata/automaton.hpp"
#include "ltl/formula/formula.hpp"

/// Operations on automata of one manager. None reduces its result.
namespace veil::automata {

/// The NBW that accepts every word.
Automaton universal(const dd::Manager& manager);

/// The reachable product of two NBWs.
Automaton intersect(const Automaton& a, const Automaton& b);

/// The disjoint union.
Automaton unite(Automaton a, const Automaton& b);

/// The words that agree outside `hidden` with an accepted one: the paper's noisy language.
Automaton project(Automaton automaton, const ltl::SignalSet& hidden);

/// The complement of a deterministic automaton, as a DPW.
Automaton dualize(const Automaton& deterministic);

/// An NBW for a parity automaton: it guesses when the greatest priority is settled. An automaton
/// that needs no guess keeps its states.
Automaton to_buchi(const Automaton& parity);

/// The same language from exactly one initial state, which is a new one if it must be.
Automaton with_one_initial_state(Automaton automaton);

/// An NBW in which the edges of each state are all accepting or all neutral, with one initial
/// state.
Automaton to_state_based(const Automaton& nbw);

}  // namespace veil::automata
