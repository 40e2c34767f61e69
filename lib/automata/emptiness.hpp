#pragma once

#include <optional>

#include "automata/automaton.hpp"
#include "ltl/formula/lasso.hpp"

namespace veil::automata {

/// A short word that the parity automaton accepts, or nothing if there is none.
std::optional<ltl::Lasso> accepted_word(const Automaton& automaton);

bool accepts(const Automaton& automaton, const ltl::Lasso& word);

/// The deterministic NBW that accepts just `word`, as far as `signals` go.
Automaton word_automaton(const dd::Manager& manager, const ltl::Lasso& word,
                         const ltl::SignalSet& signals);

}  // namespace veil::automata
