#include "check/shape.hpp"

#include <algorithm>

#include "automata/scc.hpp"
#include "check/symbolic/symbolic_model.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using automata::Player;
using ltl::SignalSet;
using problem::Problem;
using Fault = std::optional<std::string>;

/// The machine sets `early` before the other player sets `late`.
struct Precedence {
  SignalSet early;
  SignalSet late;
  const char* fault;
};

std::vector<Precedence> precedences(const Problem& problem, const machine::Controller& controller,
                                    Player player) {
  const bool is_moore = problem.semantics == problem::Semantics::moore;
  std::vector<Precedence> all;
  if (player == Player::system) {
    all.push_back(
        {problem.mask_signals(), controller.inputs(), "sets a mask by an input of the same step"});
    if (is_moore) all.push_back({problem.controlled(), controller.inputs(), "is no Moore machine"});
  } else {
    const SignalSet before = is_moore ? problem.controlled() : problem.mask_signals();
    all.push_back({controller.outputs(), base::set_difference(controller.inputs(), before),
                   is_moore ? "sets an input by a certificate of the same step"
                            : "sets an input by an output of the same step"});
  }
  std::erase_if(all, [](const Precedence& p) { return p.early.empty() || p.late.empty(); });
  return all;
}

bool has_right_signals(const Problem& problem, const machine::Controller& controller, Player player,
                       const SignalSet& hidden, problem::Privacy privacy) {
  SignalSet controlled = problem.controlled();
  if (privacy == problem::Privacy::certified) {
    for (std::size_t secret = 0; secret < problem.secrets.size(); ++secret) {
      controlled = base::set_union(controlled, problem.certificates(secret, hidden));
    }
  }
  if (player == Player::environment) {
    return controller.outputs() == problem.inputs() &&
           base::is_subset(controller.inputs(), controlled);
  }
  SignalSet inputs = controller.inputs();
  std::erase_if(inputs, [&](ltl::Signal signal) {
    return problem.coins && problem.signals.role_of(signal) == problem::Role::coin;
  });
  return inputs == problem.inputs() && controller.outputs() == controlled;
}

bool depends_on(const dd::Diagram& f, const SignalSet& signals) {
  return !base::set_intersection(dd::support(f), signals).empty();
}

Fault listing_fault(const machine::Controller& controller, const std::vector<Precedence>& turns) {
  const automata::Automaton listing = controller.computations();
  const dd::Manager& manager = listing.manager;
  if (listing.initial.empty()) return "has no initial state";
  const std::vector<bool> is_reachable =
      automata::reachable(automata::graph_of(listing.edges), listing.initial);
  const dd::Diagram outputs = manager.variables(controller.outputs());
  for (automata::State state = 0; state < listing.size(); ++state) {
    if (!is_reachable[state]) continue;
    runtime::checkpoint();
    dd::Diagram letters = manager.constant(false);
    for (const automata::Edge& edge : listing.edges[state]) letters |= edge.label;
    if (!exists(outputs, letters).is_true()) return "has no move for some of what it reads";
    for (const auto& [early, late, fault] : turns) {
      const dd::Diagram rest = manager.variables(base::set_difference(controller.outputs(), early));
      if (depends_on(exists(rest, letters), late)) return fault;
    }
  }
  return std::nullopt;
}

Fault wiring_fault(const machine::SymbolicMachine& circuit) {
  std::vector<dd::Variable> known = circuit.inputs;
  const auto is_known = [&](const dd::Diagram& f) {
    return base::is_subset(dd::support(f), known);
  };
  std::vector<dd::Variable> wires;
  for (const auto& [latch, next] : circuit.latches) known = base::set_union(known, {latch});
  for (const auto& [wire, function] : circuit.wires) {
    if (!is_known(function)) return "reads a wire before it is set";
    known = base::set_union(known, {wire});
    wires.push_back(wire);
  }
  for (const auto& [latch, next] : circuit.latches) {
    if (!is_known(next)) return "moves on a signal that is no input";
  }
  if (known.size() != circuit.inputs.size() + circuit.wires.size() + circuit.latches.size() ||
      !base::is_subset(circuit.outputs, base::sorted_set(std::move(wires)))) {
    return "does not set each wire once";
  }
  return std::nullopt;
}

/// The early signals to which a path of wires leads from a late one.
SignalSet suspects(const machine::SymbolicMachine& circuit, const Precedence& turn) {
  std::vector<dd::Variable> reacting = turn.late;
  for (const auto& [wire, function] : circuit.wires) {
    if (depends_on(function, reacting)) reacting = base::set_union(reacting, {wire});
  }
  return base::set_intersection(reacting, turn.early);
}

/// Whether an output changes with the late signals in some state that the circuit can reach.
bool reacts(const Problem& problem, const machine::Controller& controller, const SignalSet& outputs,
            const SignalSet& late) {
  automata::Compiler compiler(problem.automata);
  SymbolicModel model(problem, compiler, &controller);
  return std::ranges::any_of(outputs, [&](ltl::Signal output) {
    const TransitionSystem system = model.with_machine({model.space().add_reader({output})});
    const StepGraph graph(model.space(), system);
    const dd::Image where =
        graph.projection_onto(base::set_union(graph.state_variables(), controller.inputs()));
    const dd::Diagram& reachable = model.reachable(model.with_machine(model.latches_in(system)));
    return depends_on(where(reachable & model.space().manager().literal(output)), late);
  });
}

}  // namespace

Fault shape_fault(const Problem& problem, const machine::Controller& controller, Player player,
                  const SignalSet& hidden, problem::Privacy privacy) {
  if (!has_right_signals(problem, controller, player, hidden, privacy)) {
    return "has other signals than the problem";
  }
  const std::vector<Precedence> turns = precedences(problem, controller, player);
  if (controller.is_listed()) return listing_fault(controller, turns);

  const machine::SymbolicMachine circuit = controller.in_latches();
  if (Fault fault = wiring_fault(circuit)) return fault;
  for (const Precedence& turn : turns) {
    const SignalSet outputs = suspects(circuit, turn);
    if (!outputs.empty() && reacts(problem, controller, outputs, turn.late)) return turn.fault;
  }
  return std::nullopt;
}

}  // namespace veil::check
