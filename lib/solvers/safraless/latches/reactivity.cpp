#include "solvers/safraless/latches/reactivity.hpp"

#include <optional>
#include <utility>
#include <vector>

#include "ltl/rewrite/rewrite.hpp"
#include "portfolio/latch_game.hpp"
#include "solvers/safraless/latches/breakpoints.hpp"
#include "solvers/safraless/latches/obligations.hpp"
#include "support/limits/run.hpp"

namespace veil::safraless {
namespace {

using ltl::Formula;
using ltl::Op;
using Condition = std::optional<symbolic::LatchAcceptance>;

Condition conjoin(const Condition& a, const Condition& b) {
  return a && b ? Condition(*a & *b) : std::nullopt;
}

/// The acceptance of formulas, over latches that it adds to a system. A formula has none unless it
/// is a Boolean combination of recurrence formulas.
class ReactivityBuilder {
 public:
  ReactivityBuilder(automata::Compiler& compiler, model::System& system,
                    symbolic::Colouring& colouring)
      : compiler_(compiler),
        system_(system),
        colouring_(colouring),
        obligations_(compiler, system) {}

  Condition of(Formula f) {
    if (const auto known = known_.find(f); known != known_.end()) return known->second;
    if (const auto known = known_.find(!f); known != known_.end()) return negated(known->second);
    runtime::checkpoint();
    const Condition condition = build(f);
    return known_[f] = condition;
  }

 private:
  Condition build(Formula f) {
    if (f.is_true() || f.is_false()) return colouring_.constant(f.is_true());
    if (f.is_safety()) return of_safety(f);
    if (f.is_cosafety() || f.is(Op::disjunction) || f.is(Op::equivalence)) return negated(of(!f));
    if (f.is(Op::difference)) {
      const Condition a = of(f[0]);
      const Condition b = a ? of(f[1]) : std::nullopt;
      return a && b ? Condition(colouring_.differ(*a, *b)) : std::nullopt;
    }
    if (f.is(Op::conjunction)) return of_all(joined_conditions(f.operands()));
    if (const auto parts = conjuncts(f, ltl::Guards::boolean); parts.size() > 1)
      return of_all(parts);
    if (const auto cases = conjuncts(!f, ltl::Guards::boolean); cases.size() > 1)
      return negated(of_all(cases));
    if (const Formula simpler = simplify(f); simpler != f) return of(simpler);
    if (const Formula looser = loosened(f); looser != f) return of(looser);
    if (const Formula looser = loosened(!f); looser != !f) return negated(of(looser));
    if (f.is_recurrence()) return of_recurrence(f);
    return f.is_persistence() ? negated(of_recurrence(!f)) : std::nullopt;
  }

  Condition negated(const Condition& condition) {
    return condition ? Condition(colouring_.negate(*condition)) : std::nullopt;
  }

  /// The safety conditions share one latch.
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
      obligations_.watch(*part);
      safe.push_back(*part);
    }
    return all ? conjoin(all, of(pool.all_of(safe))) : std::nullopt;
  }

  Condition of_safety(Formula f) {
    const dd::Diagram intact = system_.transitions_of(obligations_.intact(f));
    symbolic::LatchAcceptance acceptance = always_in(intact);
    acceptance.accepted = intact & obligations_.discharged(f);
    return acceptance;
  }

  Condition of_recurrence(Formula f) {
    if (f.is(Op::always) && f[0].is(Op::eventually) && f[0][0].is_boolean())
      return colouring_.recurring(system_.transitions_of(f[0][0]));
    const auto breakpoints = add_breakpoints(compiler_.buchi(system_.manager(), !f), system_);
    if (!breakpoints) return std::nullopt;
    const dd::Diagram& doom = breakpoints->doom;
    symbolic::LatchAcceptance all =
        doom.is_false() ? colouring_.constant(true) : always_in(!system_.remember(doom));
    for (const dd::Diagram& breakpoint : breakpoints->recurring)
      all = all & colouring_.recurring(breakpoint);
    return all;
  }

  /// For a set of states that no play enters again once it has left.
  [[nodiscard]] symbolic::LatchAcceptance always_in(const dd::Diagram& states) const {
    symbolic::LatchAcceptance acceptance = colouring_.in_the_limit(states);
    acceptance.rejected = !states;
    return acceptance;
  }

  automata::Compiler& compiler_;
  model::System& system_;
  symbolic::Colouring& colouring_;
  Obligations obligations_;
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
  symbolic::Colouring colouring(system.manager());
  const Condition condition =
      ReactivityBuilder(compiler, system, colouring).of(system.without_past(objective.formula));
  if (!condition) return {problem::Verdict::unknown, "the objective is not of reactivity form"};
  const double automata_seconds = watch.lap();

  problem::Result result =
      portfolio::decide_muller_game(colouring.game(std::move(system), *condition), want, settings);
  result.reason = "the game on breakpoints";
  result.stats["automata_seconds"] = automata_seconds;
  return result;
}

}  // namespace veil::safraless
