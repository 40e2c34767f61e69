#pragma once

#include <functional>
#include <vector>

#include "automata/automaton.hpp"
#include "ltl/formula/formula.hpp"

namespace veil::check {

/// A parity automaton as a product sees it: state by state, and only on the letters that occur.
struct Factor {
  dd::Manager manager;
  ltl::SignalSet signals;  ///< its labels speak of no others
  std::vector<automata::State> initial;
  /// The edges of a state: at least those that some of the letters take. The list stays valid.
  std::function<const std::vector<automata::Edge>&(automata::State, const dd::Diagram& letters)>
      edges;
};

/// The variables that an automaton's labels read.
ltl::SignalSet signals_read(const automata::Automaton& automaton);

Factor factor_of(automata::Automaton parity);

/// The factor that starts in state 0 and has the edges that `expand` builds. That is asked once for
/// each state and set of letters, which speaks of `signals` alone.
using Expansion =
    std::function<std::vector<automata::Edge>(automata::State, const dd::Diagram& letters)>;
Factor lazy_factor(const dd::Manager& manager, const ltl::SignalSet& signals, Expansion expand);

/// The words that an NBW rejects. It is determinized only as far as the product asks.
Factor complement_factor(const automata::Automaton& nbw);

/// The same factor for letters of another manager.
Factor transferred(const Factor& factor, const dd::Manager& manager);

}  // namespace veil::check
