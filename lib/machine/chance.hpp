#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "automata/automaton.hpp"
#include "ltl/formula/formula.hpp"
#include "machine/machine.hpp"
#include "support/numbers/rational.hpp"

namespace veil::machine {

/// A Mealy machine whose moves have chances, as the rows of a table. It starts in state 0. It holds
/// no diagram, so threads may share it.
struct ChanceMachine {
  struct Row {
    dd::Cube inputs;         ///< the row applies where these hold
    ltl::SignalSet outputs;  ///< those that are true
    numbers::Rational chance;
    automata::State target;

    [[nodiscard]] bool reads(ltl::Signal input) const;
    [[nodiscard]] ltl::SignalSet true_inputs() const;
    /// Whether the row applies where just the signals of `letter` are true.
    [[nodiscard]] bool applies_to(const ltl::SignalSet& letter) const;
  };
  struct State {
    std::vector<Row> rows;
    /// Inputs whose rows add up to 1. The state answers so wherever its rows do not add up, which
    /// is only on inputs that the assumptions rule out.
    ltl::SignalSet usual_inputs;

    /// The rows that apply where just the signals of `letter` are true. Their chances add up to 1.
    [[nodiscard]] std::vector<const Row*> rows_for(const ltl::SignalSet& letter) const;
    /// `rows_for` on all inputs at once: each set of rows, with the inputs on which it applies.
    [[nodiscard]] std::vector<std::pair<std::vector<const Row*>, dd::Diagram>> answers(
        const dd::Manager& manager) const;
    /// The inputs on which the chances of the rows add up to exactly 1.
    [[nodiscard]] dd::Diagram covered(const dd::Manager& manager) const;
  };

  ltl::SignalSet inputs;
  ltl::SignalSet outputs;
  std::vector<State> states;

  /// Whether some row has a chance below 1.
  [[nodiscard]] bool uses_chance() const;
};

/// The NBW of the computations of positive probability; all its edges are accepting.
automata::Automaton computations(const ChanceMachine& machine, const dd::Manager& manager);

/// One of the rows, each with exactly its chance, by tosses of a fair coin. That takes about two
/// tosses more than the choice has bits of entropy.
const ChanceMachine::Row& draw(const std::vector<const ChanceMachine::Row*>& rows,
                               const std::function<bool()>& toss);

/// The machine that reads `coins` as a number and takes the row into whose share that falls. Each
/// chance is thus rounded, by less than one in 2 to the number of coins. The outputs `early`, whose
/// chances must not depend on the inputs, keep that property.
Machine with_fair_coins(const ChanceMachine& machine, const ltl::SignalSet& coins,
                        const ltl::SignalSet& early);

}  // namespace veil::machine
