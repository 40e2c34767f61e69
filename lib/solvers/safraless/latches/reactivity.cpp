#include "solvers/safraless/latches/reactivity.hpp"

#include <optional>
#include <utility>
#include <vector>

#include "ltl/rewrite/rewrite.hpp"
#include "portfolio/latch_game.hpp"
#include "solvers/safraless/latches/breakpoints.hpp"
#include "solvers/safraless/latches/gr1.hpp"
#include "solvers/safraless/latches/obligations.hpp"
#include "support/limits/run.hpp"

namespace veil::safraless {
namespace {

using ltl::Formula;
using ltl::Op;
using Condition = std::optional<Gr1>;

Condition negated(const Condition& condition) {
  return condition ? Condition(!*condition) : std::nullopt;
}

Condition conjoin(const Condition& a, const Condition& b) {
  return a && b ? negated(disjoin(!*a, !*b)) : std::nullopt;
}

/// The GR(1) conditions of formulas, over latches that it adds to a system.
class Gr1Builder {
 public:
  Gr1Builder(automata::Compiler& compiler, model::System& system)
      : compiler_(compiler),
        system_(system),
        obligations_(compiler, system),
        none_(system.manager().constant(false)) {}

  Condition of(Formula f) {
    if (const auto known = known_.find(f); known != known_.end()) return known->second;
    runtime::checkpoint();
    const Condition condition = build(f);
    known_[!f] = negated(condition);
    return known_[f] = condition;
  }

 private:
  Condition build(Formula f) {
    if (f.is_true() || f.is_false()) return always_in(system_.manager().constant(f.is_true()));
    if (f.is_safety()) return always_in(system_.transitions_of(obligations_.intact(f)));
    if (f.is_cosafety() || f.is(Op::disjunction) || f.is(Op::difference)) return negated(of(!f));
    if (f.is(Op::equivalence)) return of_all({implies(f[0], f[1]), implies(f[1], f[0])});
    if (f.is(Op::conjunction)) return of_all(f.operands());
    if (const auto parts = conjuncts(f, ltl::Guards::boolean); parts.size() > 1)
      return of_all(parts);
    if (const auto cases = conjuncts(!f, ltl::Guards::boolean); cases.size() > 1)
      return negated(of_all(cases));
    if (const Formula simpler = simplify(f); simpler != f) return of(simpler);
    if (f.is_recurrence()) return of_recurrence(f);
    return f.is_persistence() ? negated(of_recurrence(!f)) : std::nullopt;
  }

  /// The safety conditions share one latch, and come last: they would hide that two others have
  /// the same assumptions.
  Condition of_all(const std::vector<Formula>& parts) {
    ltl::Pool& pool = parts.front().pool();
    std::vector<Formula> safe;
    Condition all = of(pool.constant(true));
    for (auto part = parts.begin(); all && part != parts.end(); ++part) {
      if (!part->is_safety()) {
        all = conjoin(all, of(*part));
        continue;
      }
      // Neighbouring conjuncts tend to be related, so their latches are made in this order.
      obligations_.violation(*part);
      safe.push_back(*part);
    }
    return all ? conjoin(all, of(pool.all_of(safe))) : std::nullopt;
  }

  Condition of_recurrence(Formula f) {
    if (f.is(Op::always) && f[0].is(Op::eventually) && f[0][0].is_boolean())
      return Gr1{.guarantees = {system_.transitions_of(f[0][0])}, .decided = {none_, none_}};
    const auto breakpoints = add_breakpoints(compiler_.buchi(system_.manager(), !f), system_);
    if (!breakpoints) return std::nullopt;
    const Gr1 undoomed = always_in(never_took(breakpoints->doom));
    if (breakpoints->recurring.empty()) return undoomed;
    return conjoin(undoomed, Gr1{.guarantees = breakpoints->recurring, .decided = {none_, none_}});
  }

  /// For a set of states that no play enters again once it has left.
  [[nodiscard]] Gr1 always_in(const dd::Diagram& states) const {
    return Gr1::in_the_limit(states,
                             {.system = states.is_true() ? states : none_, .environment = !states});
  }

  dd::Diagram never_took(const dd::Diagram& transitions) {
    return transitions.is_false() ? !none_ : !system_.remember(transitions);
  }

  automata::Compiler& compiler_;
  model::System& system_;
  Obligations obligations_;
  dd::Diagram none_;
  ltl::FormulaMap<Condition> known_;
};

}  // namespace

problem::Result decide_by_breakpoints(const objective::Objective& objective, problem::Want want,
                                      automata::Compiler& compiler,
                                      const portfolio::Settings& settings) {
  if (!objective.formula.is_ltl()) return {};
  runtime::report("stage", "translating");
  runtime::Stopwatch watch;
  model::System system({objective.formula}, objective.turns, model::System::Order::dynamic);
  const Condition condition =
      Gr1Builder(compiler, system).of(system.without_past(objective.formula));
  if (!condition) return {problem::Verdict::unknown, "the objective is not of GR(1) form"};
  const base::Stats stats{{"latches", system.latches.size()},
                          {"colours", condition->assumptions.size() + condition->guarantees.size()},
                          {"automata_seconds", watch.lap()}};

  problem::Result result = portfolio::decide_on_latches(
      {std::move(system), condition->decided}, want, settings,
      [&](automata::Player player, const symbolic::Arena& arena, symbolic::Record record) {
        return solve(player == automata::Player::system ? *condition : !*condition, arena, record);
      });
  result.reason = "the GR(1) game on breakpoints";
  base::accumulate(result.stats, stats);
  return result;
}

}  // namespace veil::safraless
