#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "check/symbolic/step_graph.hpp"
#include "check/symbolic/testers.hpp"
#include "ltl/formula/lasso.hpp"
#include "machine/controller.hpp"
#include "problem/problem.hpp"

namespace veil::check {

/// A machine and the formulas of a problem as components of one state space. A circuit has one for
/// each wire and latch, so a system takes in only the part of it that matters.
class SymbolicModel {
 public:
  /// The compiler must outlive it. Formulas may speak of the signals of the problem and of the
  /// machine, if there is one, and of `copies`.
  SymbolicModel(const problem::Problem& problem, automata::Compiler& compiler,
                const machine::Controller* machine, const ltl::SignalSet& copies = {});
  SymbolicModel(const SymbolicModel&) = delete;
  SymbolicModel& operator=(const SymbolicModel&) = delete;

  StateSpace& space() { return space_; }
  Testers& testers() { return testers_; }

  /// The system with all of the machine that it depends on: its cone of influence.
  [[nodiscard]] TransitionSystem with_machine(const TransitionSystem& system) const;
  /// The cone of influence, and also each of `outputs` that can tell of the cone's inputs more than
  /// `seen` does.
  [[nodiscard]] TransitionSystem with_machine(const TransitionSystem& system,
                                              const ltl::SignalSet& outputs,
                                              const ltl::SignalSet& seen) const;
  /// The machine's latches among the components.
  [[nodiscard]] TransitionSystem latches_in(const TransitionSystem& system) const;

  /// The states that a system can reach, and those of them that have a fair path. `graph` is the
  /// system's. Each is computed once for all questions.
  const dd::Diagram& reachable(const TransitionSystem& system, const StepGraph& graph);
  const dd::Diagram& reachable(const TransitionSystem& system);
  const dd::Diagram& live(const TransitionSystem& system, const StepGraph& graph);

  /// Completes a word of a system and its cone of influence to a computation of the whole machine.
  [[nodiscard]] ltl::Lasso computation(const ltl::Lasso& word) const;

 private:
  void add_circuit(const machine::SymbolicMachine& circuit, ltl::Pool& pool);
  [[nodiscard]] TransitionSystem cone_of(std::vector<dd::Variable> variables) const;

  std::optional<machine::SymbolicMachine> circuit_;
  StateSpace space_;
  Testers testers_;
  TransitionSystem listing_;  ///< the one component of a listed machine
  std::unordered_map<dd::Variable, std::uint32_t> definitions_;
  TransitionSystem latches_;
  std::map<TransitionSystem, dd::Diagram> reachable_, live_;
};

}  // namespace veil::check
