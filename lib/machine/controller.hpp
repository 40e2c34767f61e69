#pragma once

#include <cstddef>
#include <functional>
#include <variant>

#include "machine/chance.hpp"
#include "machine/circuit.hpp"
#include "machine/gate_machine.hpp"
#include "machine/machine.hpp"
#include "machine/symbolic.hpp"

namespace veil::machine {

/// A machine that may leave choices open, as the automaton of its computations: all edges are
/// accepting, and each state has one for every input. Every path is a behaviour.
struct NondeterministicMachine {
  ltl::SignalSet inputs;
  ltl::SignalSet outputs;
  automata::Automaton computations;
};

/// The machine of either player: it reads the signals that the other sets. Its states are listed or
/// held in latches, and a listed one may have chances or, if it was read from a file, be
/// nondeterministic. Where only its computations matter, one with chances counts as the latter.
class Controller {
 public:
  // NOLINTBEGIN(google-explicit-constructor): each of these is a controller.
  Controller(Machine machine) : form_(std::move(machine)) {}
  Controller(NondeterministicMachine machine) : form_(std::move(machine)) {}
  Controller(SymbolicMachine machine) : form_(std::move(machine)) {}
  Controller(ChanceMachine machine) : form_(std::move(machine)) {}
  Controller(GateMachine machine) : form_(std::move(machine)) {}
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] const ltl::SignalSet& inputs() const;
  [[nodiscard]] const ltl::SignalSet& outputs() const;
  [[nodiscard]] bool is_listed() const {
    return !std::holds_alternative<SymbolicMachine>(form_) && gates() == nullptr;
  }
  /// The number of states if they are listed, and else of latches.
  [[nodiscard]] std::size_t size() const;
  /// Whether the form of the machine leaves it no choice.
  [[nodiscard]] bool is_deterministic() const {
    return !std::holds_alternative<NondeterministicMachine>(form_) && chances() == nullptr;
  }
  /// Null unless the machine is a table with chances.
  [[nodiscard]] const ChanceMachine* chances() const { return std::get_if<ChanceMachine>(&form_); }
  /// Null unless the machine is still in the gates of its file. `in_latches` then builds its
  /// diagrams on each call.
  [[nodiscard]] const GateMachine* gates() const { return std::get_if<GateMachine>(&form_); }

  /// `listed` and `computations` require listed states, and `listed` also a deterministic machine.
  [[nodiscard]] const Machine& listed() const { return std::get<Machine>(form_); }
  [[nodiscard]] automata::Automaton computations(const dd::Manager& manager = dd::Manager()) const;

  /// `in_latches`, `circuit` and `keep_outputs` require a deterministic machine.
  [[nodiscard]] SymbolicMachine in_latches() const;
  [[nodiscard]] Circuit circuit() const;
  [[nodiscard]] Controller keep_outputs(const ltl::SignalSet& kept) const;

  /// The same machine with its reachable states listed, which may take very long.
  [[nodiscard]] Controller with_states_listed() const;

  /// Gives the machine further inputs, which it does not read.
  void add_inputs(const ltl::SignalSet& more);

  /// A source of copies, each in a manager of its own. Threads may share it.
  [[nodiscard]] std::function<Controller()> share() const;

 private:
  std::variant<Machine, NondeterministicMachine, SymbolicMachine, ChanceMachine, GateMachine> form_;
};

}  // namespace veil::machine
