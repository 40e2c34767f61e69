#include "guard/guard.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "guard/recovery.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/delay.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "ltl/rewrite/step_relations.hpp"
#include "machine/responses.hpp"
#include "model/system/monitors.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"
#include "support/limits/time_slice.hpp"

namespace veil::guard {
namespace {

using dd::Diagram;
using ltl::Formula;
using ltl::SignalSet;
using problem::Problem;
using problem::Role;

/// How much a guard does, from the most to the least.
enum class Ambition : std::uint8_t {
  recovery,    ///< it watches all assumptions, and solves the game of recovery
  watch,       ///< it watches them all, and corrects outputs without looking ahead
  invariants,  ///< likewise, but it watches only those that are invariants
};

/// The time for each ambition but the last. A guard must not cost the run its answer.
runtime::Seconds patience() {
  constexpr runtime::Seconds least{1};
  constexpr runtime::Seconds most{20};
  return std::clamp(runtime::time_left().value_or(4 * most) / 4, least, most);
}

/// By its syntax no finite run breaks it, as with G F a and G(a -> F b).
bool is_liveness(Formula f) {
  const Formula body = f.is(ltl::Op::always) ? f[0] : f;
  return std::ranges::any_of(operands_of(ltl::Op::disjunction, body), &Formula::is_eventual);
}

/// The conjuncts of a formula, sorted by what a guard can do with them.
struct Conjuncts {
  Conjuncts(const Problem& problem, Formula formula) {
    std::vector<Formula> invariants;
    std::vector<Formula> others;
    const auto add = [&](Formula conjunct) {
      if (!base::set_intersection(signals_of(conjunct), problem.unobservable).empty()) {
        has_unobservable = true;
      } else if (const auto kept = as_invariant(conjunct)) {
        invariants.push_back(*kept);
      } else if (!is_liveness(conjunct)) {
        others.push_back(conjunct);
      }
    };
    // A relation between steps then needs a latch for each signal, and not one for each comparison.
    for (const Formula conjunct : operands_of(ltl::Op::conjunction, look_back(formula))) {
      // One G may stand over invariants and other formulas together.
      if (as_invariant(conjunct) && problem.unobservable.empty()) {
        add(conjunct);
      } else {
        std::ranges::for_each(ltl::conjuncts(conjunct, ltl::Guards::boolean), add);
      }
    }
    invariant = problem.pool->all_of(invariants);
    rest = problem.pool->all_of(others);
  }

  Formula invariant;  ///< it looks only back, and is to hold in every step
  Formula rest;
  bool has_unobservable = false;  ///< some were left out, since the guard cannot read their inputs
};

Formula ranges_of(const Problem& problem, Role role) {
  std::vector<Formula> ranges;
  for (const problem::Variable& variable : problem.signals.variables()) {
    if (problem.signals[variable.bits.front()].role == role)
      ranges.push_back(variable.in_range(*problem.pool));
  }
  return problem.pool->all_of(ranges);
}

class GuardBuilder {
 public:
  GuardBuilder(const Problem& problem, Ambition ambition)
      : problem_(problem),
        ambition_(ambition),
        assumed_(problem, problem.assumed()),
        promised_(problem, problem.spec),
        is_complete_(!assumed_.has_unobservable &&
                     (ambition != Ambition::invariants || assumed_.rest.is_true())),
        watched_(ambition == Ambition::invariants ? problem.pool->constant(true) : assumed_.rest),
        // Each signal's final value, and the two flags, take the variables after the signals.
        system_({promised_.invariant, assumed_.invariant, watched_}, {},
                model::System::Order::fixed, 2 * problem.signals.size() + 2),
        manager_(system_.manager()) {
    read_ = problem.signals.whole(base::set_union(
        signals_of(watched_),
        base::set_union(signals_of(assumed_.invariant), signals_of(promised_.invariant))));
    // An output that prices a mask stays, since the budget binds on every run.
    corrected_ = base::set_difference(
        base::set_intersection(problem.signals.whole(signals_of(promised_.invariant)),
                               problem.outputs()),
        problem.priced_outputs());
  }

  std::optional<Guard> build(Inputs inputs) {
    Diagram legal = without_dead_ends(system_.transitions_of(assumed_.invariant));
    if (!watched_.is_true()) legal &= follow_rest();
    const Diagram in_range = system_.transitions_of(ranges_of(problem_, Role::output));
    const Diagram possible =
        inputs == Inputs::any_bits
            ? in_range
            : in_range & system_.transitions_of(ranges_of(problem_, Role::input));
    if (implies(possible, legal)) return std::nullopt;

    const Diagram own = manager_.variables(corrected_);
    const Diagram others = manager_.variables(
        base::set_difference(base::set_union(read_, problem_.outputs()), corrected_));
    // The outputs that the guard leaves alone are in their ranges by the controller's own doing.
    const Diagram own_in_range = exists(others, in_range);
    const Diagram safe = system_.transitions_of(promised_.invariant);
    const RecoveryGame game{system_,
                            legal & in_range,
                            safe,
                            own_in_range,
                            own,
                            others,
                            problem_.semantics == problem::Semantics::moore};
    RecoveryStrategy strategy =
        ambition_ == Ambition::recovery ? recover(game) : muddle_through(game);
    if (implies(in_range, safe)) strategy.recovery = problem::Recovery::no_invariants;
    return Guard{wire_up(legal, strategy.accepted),
                 read_,
                 corrected_,
                 {is_complete_, strategy.recovery, strategy.steps}};
  }

 private:
  /// A step after which the invariants cannot hold for ever breaks them already.
  [[nodiscard]] Diagram without_dead_ends(Diagram legal) const {
    if (ambition_ != Ambition::recovery) return legal;
    const dd::Substitution step = system_.step();
    for (Diagram last = !legal; legal != last;) {
      last = legal;
      legal &= compose(exists(manager_.variables(read_), legal), step);
    }
    return legal;
  }

  /// Follows all runs of the NBW of the other assumptions, and returns the steps that leave some.
  /// After a step that leaves none, it deems every state possible.
  Diagram follow_rest() {
    automata::Compiler compiler(problem_.automata);
    const automata::Automaton nbw = model::buchi(system_, compiler, watched_);
    const std::size_t first = system_.latches.size();
    const std::vector<Diagram> present = model::follow_runs(system_, nbw);
    Diagram goes_on = manager_.constant(false);
    for (automata::State state = 0; state < nbw.size(); ++state) {
      for (const automata::Edge& edge : nbw.edges[state]) goes_on |= present[state] & edge.label;
    }
    for (automata::State state = 0; state < nbw.size(); ++state) {
      model::System::Latch& latch = system_.latches[first + state];
      const bool means_present = present[state] == manager_.literal(latch.variable);
      latch.next = ite(goes_on, latch.next, manager_.constant(means_present));
    }
    return goes_on;
  }

  [[nodiscard]] machine::SymbolicMachine wire_up(const Diagram& legal, const Diagram& accepted) {
    const dd::Variable count = problem_.signals.size();
    const Diagram was_broken = manager_.literal(2 * count);
    const Diagram is_broken = manager_.literal(2 * count + 1);
    const Diagram overrules = manager_.literal(system_.add_variable(std::nullopt));
    const bool is_moore = problem_.semantics == problem::Semantics::moore;

    machine::SymbolicMachine machine{manager_, read_};
    machine.inputs.push_back(was_broken.variable());
    const Diagram keeps = manager_.literal(system_.add_variable(std::nullopt));
    const Diagram fits = manager_.literal(system_.add_variable(std::nullopt));
    machine.wires = {{keeps.variable(), legal},
                     {fits.variable(), accepted},
                     {is_broken.variable(), was_broken | !keeps},
                     {overrules.variable(), (is_moore ? was_broken : is_broken) - fits}};
    const std::vector<Diagram> fallback =
        machine::responses(accepted, {{automata::Player::system, corrected_}});
    dd::Substitution finals;
    for (std::size_t i = 0; i < corrected_.size(); ++i) {
      const dd::Variable final_value = count + corrected_[i];
      const Diagram proposal = manager_.literal(corrected_[i]);
      const Diagram instead = manager_.literal(system_.add_variable(std::nullopt));
      manager_.declare_above(final_value, corrected_[i]);
      machine.wires.emplace_back(instead.variable(), fallback[i]);
      machine.wires.emplace_back(final_value, ite(overrules, instead, proposal));
      machine.outputs.push_back(final_value);
      finals.emplace_back(corrected_[i], manager_.literal(final_value));
    }
    machine.outputs.push_back(is_broken.variable());
    for (const auto& [latch, next] : system_.step())
      machine.latches.emplace_back(latch, compose(next, finals));
    const SignalSet outputs = machine.outputs;
    return keep_outputs(std::move(machine), outputs);
  }

  const Problem& problem_;
  Ambition ambition_;
  Conjuncts assumed_;
  Conjuncts promised_;
  bool is_complete_;
  Formula watched_;  ///< the assumptions that it follows by their automaton
  SignalSet read_;
  SignalSet corrected_;
  model::System system_;
  dd::Manager manager_;
};

}  // namespace

std::optional<Guard> guard_of(const Problem& problem, Inputs inputs) {
  const bool assumes_only_ranges = problem.assumed_conjuncts.empty();
  if (problem.assumptions.is_true() || (assumes_only_ranges && inputs == Inputs::in_range))
    return std::nullopt;
  for (const Ambition ambition : {Ambition::recovery, Ambition::watch}) {
    std::optional<Guard> guard;
    bool is_built = false;
    runtime::ends_within(patience(), [&] {
      try {
        guard = GuardBuilder(problem, ambition).build(inputs);
        is_built = true;
      } catch (const runtime::TooLarge&) {
        // A lesser guard may still fit.
      }
    });
    if (is_built) return guard;
  }
  return GuardBuilder(problem, Ambition::invariants).build(inputs);
}

std::optional<Guard> guard_for(const Problem& problem, const machine::Controller& controller,
                               Inputs inputs) {
  const bool is_counter_strategy = !base::is_subset(problem.inputs(), controller.inputs()) ||
                                   !base::is_subset(problem.controlled(), controller.outputs());
  return is_counter_strategy ? std::nullopt : guard_of(problem, inputs);
}

}  // namespace veil::guard
