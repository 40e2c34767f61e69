#include "solvers/knowledge/game/arena.hpp"

#include <algorithm>
#include <utility>

#include "ltl/formula/order.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "objective/budget.hpp"
#include "solvers/knowledge/conditions/safety.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/transfer.hpp"
#include "support/limits/run.hpp"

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

  static Formulas split(Formula language) { return conjuncts(language, ltl::Guards::boolean); }

  Formulas assumptions;
  Formulas guarantees;
  Formula overspent;
  Formulas facts;  ///< each as it reads in the situation after its step
  std::vector<Formulas> alibis;
  Formulas all;
  /// Other inputs are no more than coins, and other outputs could only tell her something.
  SignalSet signals;
};

/// Above the signals, also those that the formulas bind, and above the coins: a machine needs at
/// most one for each signal that it sets.
dd::Variable first_latch(const problem::Problem& problem, const Formulas& formulas) {
  dd::Variable first = problem.signals.size();
  for (const ltl::Signal signal : ltl::signal_order(formulas)) first = std::max(first, signal + 1);
  for (std::size_t k = 0, count = problem.controlled().size(); k < count; ++k)
    first = std::max(first, problem.signals.coin(k) + 1);
  return first;
}

Players players_of(const problem::Problem& problem, const SignalSet& signals, Monitors& monitors) {
  const dd::Manager& manager = monitors.manager();
  const SignalSet controlled = base::set_intersection(signals, problem.controlled());
  const SignalSet masks = problem.mask_signals();
  const SignalSet early = problem.semantics == problem::Semantics::moore ? controlled : masks;
  Players players{manager.variables(early),
                  manager.variables(base::set_intersection(signals, problem.inputs())),
                  manager.variables(base::set_difference(controlled, early))};
  players.choices = players.late;
  for (const ltl::Signal signal : early) {
    players.announced.emplace_back(signal, manager.literal(monitors.add_variable(signal)));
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
    Diagram allowed = monitors.manager().constant(true);
    for (const Formula conjunct : conjuncts) allowed &= require(conjunct);
    return allowed;
  }

  Diagram require(Formula conjunct) {
    if (conjunct.is(ltl::Op::always) && !conjunct[0].has_future())
      return monitors.steps_of(conjunct[0]);
    const automata::Automaton nbw = monitors.buchi(conjunct);
    const bool is_live = !conjunct.is_safety() && !is_safety(nbw);
    has_liveness = has_liveness || is_live;
    return monitors.follow(is_live && bound
                               ? k_co_buchi(monitors.buchi(assumed_liveness & !conjunct), *bound)
                               : safety_closure(nbw));
  }

  Monitors& monitors;
  Formula assumed_liveness;
  std::optional<std::uint32_t> bound;
  bool has_liveness = false;
};

}  // namespace

BeliefArena::BeliefArena(const problem::Problem& problem, automata::Compiler& compiler,
                         const Conditions& conditions) {
  const Parts parts(problem, conditions);
  Monitors monitors(compiler, parts.all, first_latch(problem, parts.all));
  manager = monitors.manager();
  players = players_of(problem, parts.signals, monitors);
  assumptions =
      analyse_assumptions(problem, parts.assumptions, monitors, players, !conditions.bound);

  MonitorBuilder require{monitors, assumptions.liveness, conditions.bound};
  moves = assumptions.legal & require(parts.guarantees) &
          monitors.follow(k_co_buchi(monitors.buchi(parts.overspent), 0));
  for (const Formula fact : parts.facts) exposed_.push_back(monitors.steps_of(fact));
  for (const Formulas& alibi : parts.alibis) {
    const std::size_t first = monitors.latches().size();
    exposed_.push_back(monitors.remember_failure(require(alibi), first));
  }
  has_liveness = require.has_liveness;

  const SignalSet visible = base::set_difference(parts.signals, conditions.hidden);
  for (const problem::Mask& mask : problem.masks) {
    masks_.emplace_back(manager.literal(mask.signal),
                        manager.variables(base::set_intersection(mask.covers, visible)));
  }
  keep_needed_latches(monitors);
  prepare_images(monitors, visible);
  first_free = monitors.first_free();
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
void BeliefArena::keep_needed_latches(Monitors& monitors) {
  std::vector<Diagram> read = exposed_;
  read.insert(read.end(), {moves, assumptions.legal, assumptions.defeated, assumptions.escapes,
                           assumptions.attractor_strategy});
  dd::Substitution idle = monitors.latches();
  while (!read.empty()) {
    const std::vector<dd::Variable> support = dd::support(read.back());
    read.pop_back();
    std::erase_if(idle, [&](const auto& latch) {
      if (!base::contains(support, latch.first)) return false;
      latches.push_back(latch);
      read.push_back(latch.second);
      return true;
    });
  }
  std::ranges::sort(latches, {}, [&](const auto& latch) { return manager.declare(latch.first); });
  update_ = latches;
  update_.insert(update_.end(), players.announced.begin(), players.announced.end());
  initial = manager.constant(true);
  for (const auto& [latch, next] : latches) initial -= manager.literal(latch);
}

void BeliefArena::prepare_images(Monitors& monitors, const SignalSet& visible) {
  visible_ = visible;
  std::vector<dd::Variable> dropped =
      base::set_difference(base::sorted_set(manager.order()), visible);
  for (const auto& [signal, announced] : players.announced) {
    std::erase(dropped, announced.variable());
    to_present_.emplace_back(announced.variable(), manager.literal(signal));
  }
  std::vector<Diagram> definitions;
  for (const auto& [latch, next] : latches) {
    const dd::Variable successor = monitors.add_variable(latch);
    to_present_.emplace_back(successor, manager.literal(latch));
    definitions.push_back(!(manager.literal(successor) ^ next));
  }
  image_.emplace(manager, definitions, std::move(dropped));
  unseen_ = manager.variables(base::set_difference(base::sorted_set(manager.order()), visible));
}

/// The safety game that the system would play if nobody watched.
void BeliefArena::keep_safe_moves() {
  excused = exists(players.choices, assumptions.escapes);
  const Diagram allowed = moves;
  for (safe = manager.constant(true);; moves = allowed & entering(safe)) {
    runtime::checkpoint();
    const Diagram answered = exists(players.choices, moves);
    const Diagram kept =
        forall(players.inputs, answered | excused) & exists(players.inputs, answered);
    if (std::exchange(safe, kept) == kept) return;
  }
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
