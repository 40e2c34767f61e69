#pragma once

#include <vector>

#include "automata/automaton.hpp"
#include "ltl/formula/formula.hpp"
#include "ltl/formula/lasso.hpp"

namespace veil::machine {

/// A deterministic, total Mealy machine that starts in state 0. Its diagrams are over the inputs.
/// Like its manager, it belongs to one thread at a time.
struct Machine {
  struct State {
    dd::Diagram next;                  ///< its terminals are states
    std::vector<dd::Diagram> outputs;  ///< one Boolean diagram for each of the machine's outputs
  };

  dd::Manager manager;
  ltl::SignalSet inputs;
  ltl::SignalSet outputs;
  std::vector<State> states;
};

/// A state as it acts on the inputs within `care`.
Machine::State restricted(Machine::State state, const dd::Diagram& care);

/// The same machine in another manager.
Machine copy_to(const dd::Manager& manager, const Machine& machine);

/// The deterministic NBW of the machine's computations, in `manager`; all its edges are accepting.
automata::Automaton computations(const Machine& machine, const dd::Manager& manager);

/// The smallest machine with the same computations.
Machine minimize(const Machine& machine);

/// The machine without the outputs that are not in `kept`.
Machine keep_outputs(Machine machine, const ltl::SignalSet& kept);

/// Runs two machines with disjoint outputs side by side.
Machine product(const Machine& a, const Machine& b);

/// The machine that writes `word` on `outputs`, whatever it reads.
Machine from_word(const ltl::Lasso& word, const ltl::SignalSet& inputs,
                  const ltl::SignalSet& outputs);

}  // namespace veil::machine
