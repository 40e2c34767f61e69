#pragma once

#include <cstddef>
#include <cstdint>
#include <variant>
#include <vector>

#include "ltl/formula/lasso.hpp"
#include "machine/controller.hpp"

namespace veil::machine {

/// Runs a controller step by step. Where that leaves a choice open, it takes the first edge and
/// sets free outputs false. It shares the controller's manager.
class Runner {
 public:
  /// The number of a listed state, or the latches that are true.
  using State = std::vector<std::uint32_t>;

  explicit Runner(const Controller& controller);

  /// The outputs that are true in the next step, if the signals of `letter` are. Signals that the
  /// controller does not read are ignored.
  [[nodiscard]] ltl::SignalSet peek(const ltl::SignalSet& letter) const;
  /// Takes the step on a letter, and returns the outputs that are true in it.
  ltl::SignalSet step(const ltl::SignalSet& letter);

  /// One way in which a step may go.
  struct Outcome {
    ltl::SignalSet outputs;
    numbers::Rational chance;
    State target;
  };
  /// The ways in which a state answers the true inputs of `letter`, if `coins` are fair. Requires a
  /// controller that is deterministic or has chances.
  [[nodiscard]] std::vector<Outcome> outcomes(const State& source, const ltl::SignalSet& letter,
                                              const ltl::SignalSet& coins) const;

  [[nodiscard]] const State& state() const { return state_; }

 private:
  std::variant<Machine, NondeterministicMachine, SymbolicMachine, ChanceMachine, GateMachine> form_;
  State state_;
};

/// The computation of a deterministic machine on a sequence of inputs. If its state has not come
/// round again once the inputs' cycle has run for `patience` steps, the result has no cycle, and
/// its prefix holds the steps so far.
ltl::Lasso run(const Controller& controller, const ltl::Lasso& inputs,
               std::size_t patience = automata::any_size);

/// The one computation of a machine against a counter-strategy, each of which reads within a step
/// only what is set before its turn. A signal that neither sets is false.
ltl::Lasso play(const Controller& system, const Controller& environment);

}  // namespace veil::machine
