#pragma once

#include <memory>

#include "automata/translate/compiler.hpp"
#include "ltl/formula/opacity.hpp"

namespace veil::automata {

/// The safety automaton of an Opacity, by a subset construction on diagrams. Its state is the
/// observer's belief, and for each step that she may yet learn of, the part of the belief in which
/// the secret was false then. `visible` has the letters that stand for each visible signal.
std::unique_ptr<LazyAutomaton> belief_automaton(Compiler& compiler, const ltl::Opacity& opacity,
                                                const dd::Manager& manager,
                                                const std::vector<dd::Diagram>& visible);

}  // namespace veil::automata
