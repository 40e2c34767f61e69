#pragma once

#include <array>

#include "check/definitions.hpp"
#include "check/gates/safety.hpp"
#include "check/trace.hpp"
#include "machine/gate_machine.hpp"

namespace veil::check {

/// Two copies of a machine that share all inputs but the secret ones.
class TwoCopies {
 public:
  /// The machine must set or read all that is seen and all that `assumed` speaks of.
  TwoCopies(const machine::GateMachine& machine, const ltl::SignalSet& secret, const Sight& sight,
            ltl::Formula assumed);

  /// Its alarm is that the copies look different. It allows the steps in which both keep those
  /// assumptions that are invariants, and knows nothing of the others.
  [[nodiscard]] const machine::Circuit& circuit() const { return circuit_; }

  /// What each copy reads on a run of the circuit.
  [[nodiscard]] std::array<Trace, 2> inputs_on(const Stimuli& stimuli) const;

 private:
  /// The circuit's input that feeds a copy's input.
  [[nodiscard]] std::size_t position_of(ltl::Signal input, bool is_second) const;

  ltl::SignalSet inputs_;
  ltl::SignalSet secret_;
  machine::Circuit circuit_;
};

}  // namespace veil::check
