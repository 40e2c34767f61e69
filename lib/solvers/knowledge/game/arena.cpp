#include "solvers/knowledge/game/arena.hpp"

#include <algorithm>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "ltl/rewrite/step_relations.hpp"
#include "model/system/safety.hpp"
#include "objective/budget.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/transfer.hpp"
#include "symbolic/fixpoints.hpp"

namespace veil::knowledge {
namespace {

using dd::Diagram;
using ltl::Formula;
using ltl::SignalSet;
using Formulas = std::vector<Formula>;

/// The conditions, with each language as its conjuncts.
struct Parts {
  Parts(const problem::Problem& problem, const Conditions& conditions)
      : assumptions(split(problem.assumptions)),
        guarantees(split(problem.pool->all_of(conditions.guarantees))),
        overspent(!objective::within_budget(problem, problem.budget)) {
    for (const Formula fact : conditions.facts) facts.push_back(yesterday(fact));
    for (const Formula alibi : conditions.alibis) alibis.push_back(split(alibi));
    for (const Formulas& list : {assumptions, guarantees, facts, Formulas{overspent}})
      all.insert(all.end(), list.begin(), list.end());
    for (const Formulas& list : alibis) all.insert(all.end(), list.begin(), list.end());
    signals = problem.mask_signals();
    for (const Formula formula : all) signals = base::set_union(signals, signals_of(formula));
  }

  /// The invariants stay together, since a map may have thousands, and none needs a monitor.
  static Formulas split(Formula language) {
    Formulas parts;
    Formulas invariants;
    for (const Formula conjunct :
         conjuncts(with_fewer_obligations(language), ltl::Guards::boolean)) {
      is_past_invariant(conjunct) ? invariants.push_back(conjunct[0]) : parts.push_back(conjunct);
    }
    if (!invariants.empty()) parts.push_back(always(language.pool().all_of(invariants)));
    return parts;
  }

  Formulas assumptions;
  Formulas guarantees;
  Formula overspent;
  Formulas facts;  ///< each as it reads in the situation after its step
  std::vector<Formulas> alibis;
  Formulas all;
  /// Other inputs are no more than coins, and other outputs could only tell her something.
  SignalSet signals;
};

/// The first variable above the signals and the coins. A machine needs at most one coin for each
/// signal that it sets.
dd::Variable first_latch(const problem::Problem& problem) {
  dd::Variable first = problem.signals.size();
  for (std::size_t k = 0, count = problem.controlled().size(); k < count; ++k)
    first = std::max(first, problem.signals.coin(k) + 1);
  return first;
}

Players players_of(const problem::Problem& problem, const SignalSet& signals,
                   model::System& system) {
  const dd::Manager& manager = system.manager();
  const SignalSet controlled = base::set_intersection(signals, problem.controlled());
  const SignalSet masks = problem.mask_signals();
  const SignalSet early = problem.semantics == problem::Semantics::moore ? controlled : masks;
  Players players{manager.variables(early),
                  manager.variables(base::set_intersection(signals, problem.inputs())),
                  manager.variables(base::set_difference(controlled, early))};
  players.choices = players.late;
  for (const ltl::Signal signal : early) {
    players.announced.emplace_back(signal, manager.literal(system.add_variable(signal)));
    players.choices &= players.announced.back().second;
  }
  players.unmasked = manager.constant(true);
  for (const ltl::Signal mask : masks) players.unmasked -= manager.literal(mask);
  return players;
}

/// Adds monitors for languages, which need only hold if the assumed liveness does.
struct MonitorBuilder {
  /// The steps that the monitors of the conjuncts allow.
  Diagram operator()(const Formulas& conjuncts) {
    Diagram allowed = system.manager().constant(true);
    for (const Formula conjunct : conjuncts) allowed &= require(conjunct);
    return allowed;
  }

  /// The situations in which one of the conjuncts has failed. The latches of their monitors are
  /// false there, so that they tell no such situations apart.
  Diagram has_failed(const Formulas& conjuncts) {
    const std::size_t first = system.latches.size();
    Diagram failed = system.remember(!(*this)(conjuncts));
    for (std::size_t i = first; i + 1 < system.latches.size(); ++i)
      system.latches[i].next -= system.latches.back().next;
    return failed;
  }

  Diagram require(Formula conjunct) {
    if (is_past_invariant(conjunct)) return system.transitions_of(conjunct[0]);
    const automata::Automaton nbw = model::buchi(system, compiler, conjunct);
    const bool is_live = !conjunct.is_safety() && !model::is_safety(nbw);
    has_liveness = has_liveness || is_live;
    return model::follow(
        system, is_live && bound
                    ? model::k_co_buchi(
                          model::buchi(system, compiler, assumed_liveness & !conjunct), *bound)
                    : model::safety_closure(nbw));
  }

  model::System& system;
  automata::Compiler& compiler;
  Formula assumed_liveness;
  std::optional<std::uint32_t> bound;
  bool has_liveness = false;
};

}  // namespace

BeliefArena::BeliefArena(const problem::Problem& problem, automata::Compiler& compiler,
                         const Conditions& conditions) {
  const Parts parts(problem, conditions);
  model::System system(parts.all, {}, model::System::Order::fixed, first_latch(problem));
  manager = system.manager();
  players = players_of(problem, parts.signals, system);
  assumptions =
      analyse_assumptions(problem, parts.assumptions, system, compiler, players, !conditions.bound);

  MonitorBuilder require{system, compiler, assumptions.liveness, conditions.bound};
  moves =
      assumptions.legal & require(parts.guarantees) &
      model::follow(system, model::k_co_buchi(model::buchi(system, compiler, parts.overspent), 0));
  for (const Formula fact : parts.facts) exposed_.push_back(system.transitions_of(fact));
  for (const Formulas& alibi : parts.alibis) exposed_.push_back(require.has_failed(alibi));
  has_liveness = require.has_liveness;

  const SignalSet visible = base::set_difference(parts.signals, conditions.hidden);
  for (const problem::Mask& mask : problem.masks) {
    masks_.emplace_back(manager.literal(mask.signal),
                        manager.variables(base::set_intersection(mask.covers, visible)));
  }
  keep_needed_latches(system);
  prepare_images(system, visible);
  first_free = system.first_free();
  keep_safe_moves();
}

BeliefArena::BeliefArena(BeliefArena original, const dd::Manager& other)
    : BeliefArena(std::move(original)) {
  manager = other;
  const auto copy = [&](Diagram& diagram) { diagram = copy_to(other, diagram); };
  for (Diagram* diagram :
       {&players.early, &players.inputs, &players.late, &players.choices, &players.unmasked,
        &assumptions.legal, &assumptions.defeated, &assumptions.escapes,
        &assumptions.attractor_strategy, &initial, &safe, &moves, &excused, &unseen_}) {
    copy(*diagram);
  }
  for (dd::Substitution* substitution : {&latches, &players.announced, &update_, &to_present_}) {
    for (auto& [variable, function] : *substitution) copy(function);
  }
  std::ranges::for_each(exposed_, copy);
  for (auto& [mask, covered] : masks_) {
    copy(mask);
    copy(covered);
  }
  image_ = image_.value().copy_to(other);
}

/// A latch that nothing reads would only split beliefs.
void BeliefArena::keep_needed_latches(const model::System& system) {
  std::vector<Diagram> read = exposed_;
  read.insert(read.end(), {moves, assumptions.legal, assumptions.defeated, assumptions.escapes,
                           assumptions.attractor_strategy});
  latches = system.cone_of_influence(std::move(read));
  update_ = latches;
  update_.insert(update_.end(), players.announced.begin(), players.announced.end());
  initial = manager.constant(true);
  for (const auto& [latch, next] : latches) initial -= manager.literal(latch);
}

void BeliefArena::prepare_images(model::System& system, const SignalSet& visible) {
  visible_ = visible;
  std::vector<dd::Variable> dropped =
      base::set_difference(base::sorted_set(manager.order()), visible);
  for (const auto& [signal, announced] : players.announced) {
    std::erase(dropped, announced.variable());
    to_present_.emplace_back(announced.variable(), manager.literal(signal));
  }
  std::vector<Diagram> definitions;
  for (const auto& [latch, next] : latches) {
    const dd::Variable successor = system.add_variable(latch);
    to_present_.emplace_back(successor, manager.literal(latch));
    definitions.push_back(!(manager.literal(successor) ^ next));
  }
  image_.emplace(manager, definitions, std::move(dropped));
  unseen_ = manager.variables(base::set_difference(base::sorted_set(manager.order()), visible));
}

/// The safety game that the system would play if nobody watched.
void BeliefArena::keep_safe_moves() {
  excused = exists(players.choices, assumptions.escapes);
  safe = symbolic::safe_states(update_, moves, [&](const Diagram& steps) {
    const Diagram answered = exists(players.choices, steps);
    return forall(players.inputs, answered | excused) & exists(players.inputs, answered);
  });
  moves &= entering(safe);
}

bool BeliefArena::reveals(const Diagram& belief) const {
  return std::ranges::any_of(exposed_, [&](const Diagram& set) { return implies(belief, set); });
}

Diagram BeliefArena::some_situation(const Diagram& situations) const {
  const std::vector<dd::Variable> raised = dd::some_assignment(situations);
  dd::Cube cube;
  for (const auto& [variable, next] : update_)
    cube.push_back({variable, base::contains(raised, variable)});
  return manager.cube(cube);
}

Diagram BeliefArena::outcomes(const Diagram& steps) const {
  Diagram relation = image_.value()(steps);
  for (const auto& [mask, covered] : masks_) relation |= mask & exists(covered, relation);
  return relation;
}

Observation BeliefArena::observe(const Diagram& outcomes, const Diagram& letters) const {
  const SignalSet raised = dd::some_assignment(letters);
  dd::Cube letter;
  for (const ltl::Signal signal : visible_)
    letter.push_back({signal, base::contains(raised, signal)});
  const Diagram successors = restrict_to(outcomes, manager.cube(letter));
  return {!exists(unseen_, outcomes ^ successors), compose(successors, to_present_)};
}

}  // namespace veil::knowledge
