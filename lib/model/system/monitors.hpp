#pragma once

#include <vector>

#include "automata/translate/compiler.hpp"
#include "model/system/system.hpp"

/// Automata as components of a system. Their labels are sets of its transitions.
namespace veil::model {

/// The reduced NBW of a language whose past operators the system follows.
automata::Automaton buchi(System& system, automata::Compiler& compiler, ltl::Formula language);

/// Adds latches that hold the state of a deterministic safety automaton in binary. Returns the
/// transitions for which the automaton has an edge.
dd::Diagram follow(System& system, const automata::Automaton& automaton);

/// Adds a latch for each state of an NBW. Returns, by that state, where some run is in it.
std::vector<dd::Diagram> follow_runs(System& system, const automata::Automaton& nbw);

}  // namespace veil::model
