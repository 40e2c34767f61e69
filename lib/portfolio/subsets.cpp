#include "portfolio/subsets.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "portfolio/portfolio.hpp"
#include "support/base/sorted.hpp"

namespace veil::portfolio {
namespace {

using ltl::Formula;
using ltl::Op;
using Formulas = std::vector<Formula>;

/// A growing subset of some constraints, which starts with the invariants.
class Selection {
 public:
  explicit Selection(const Formulas& constraints) {
    for (const Formula f : constraints) {
      if (f.is_boolean() || is_invariant(f)) {
        chosen_.push_back(f);
      } else {
        rest_.emplace_back(f, signals_of(f));
      }
    }
  }

  [[nodiscard]] const Formulas& chosen() const { return chosen_; }
  [[nodiscard]] std::size_t left() const { return rest_.size(); }

  /// Adds constraints that some computation violates, and tells if there were any. Those with the
  /// fewest new signals come first, since a conflict tends to be local. It adds more at a time as
  /// the rounds go on, so that a large subset does not take as many rounds as it has members.
  bool add_violated(const automata::Automaton& computations, automata::Compiler& compiler) {
    std::ranges::stable_sort(rest_, {}, [&](const auto& entry) {
      return base::set_difference(entry.second, signals_).size();
    });
    const std::size_t wanted = 1 + rounds_++ / 2;
    std::size_t added = 0;
    std::erase_if(rest_, [&](const auto& entry) {
      const auto& [constraint, signals] = entry;
      if (added == wanted ||
          prune(intersect(computations, compiler.buchi(computations.manager, !constraint)))
              .initial.empty()) {
        return false;
      }
      chosen_.push_back(constraint);
      signals_ = base::set_union(signals_, signals);
      ++added;
      return true;
    });
    return added > 0;
  }

 private:
  Formulas chosen_;
  std::vector<std::pair<Formula, ltl::SignalSet>> rest_;
  ltl::SignalSet signals_;
  std::size_t rounds_ = 0;
};

problem::Result gave_up() {
  return {problem::Verdict::unknown, "every part of the objective matters"};
}

}  // namespace

problem::Result solve_by_weakening(const objective::Objective& objective, problem::Want want,
                                   automata::Compiler& compiler, const Settings& settings,
                                   const GameSolver& solve) {
  for (Selection selection(conjuncts(objective.formula)); selection.left() > 1;) {
    const Formula weaker = factor_guards(objective.formula.pool().all_of(selection.chosen()));
    problem::Result result = solve_in_parts(
        {weaker, objective.turns}, {problem::Form::listed, want.environment}, settings, solve);
    if (result.verdict != problem::Verdict::realizable) return result;
    if (!selection.add_violated(
            result.controller->computations(dd::Manager(ltl::signal_order(objective.formula))),
            compiler)) {
      return result;
    }
  }
  return gave_up();
}

problem::Result solve_by_strengthening(const objective::Objective& objective, problem::Want want,
                                       automata::Compiler& compiler, const Settings& settings,
                                       const GameSolver& prove) {
  ltl::Pool& pool = objective.formula.pool();

  // Each conjunct is the negation of a list of constraints that the environment would have to meet.
  Formulas invariants;
  Formulas optional;
  std::vector<Formulas> negations;
  for (const Formula conjunct : operands_of(Op::conjunction, objective.formula)) {
    if (is_invariant(conjunct)) invariants.push_back(conjunct);
    const Formulas& constraints =
        negations.emplace_back(conjuncts(!conjunct, ltl::Guards::boolean));
    // The guarantees of `A -> G` are the one compound constraint, and no strengthening does
    // without.
    std::ranges::copy_if(constraints, std::back_inserter(optional), [&](Formula f) {
      return constraints.size() > 1 && !f.is(Op::disjunction);
    });
  }
  optional = base::sorted_set(std::move(optional));

  for (Selection selection(optional); selection.left() > 1;) {
    const Formulas dropped = base::set_difference(optional, base::sorted_set(selection.chosen()));
    Formulas parts;
    for (const Formulas& constraints : negations) {
      parts.push_back(!pool.all_of(
          constraints.size() > 1 ? base::set_difference(constraints, dropped) : constraints));
    }
    const Formula stronger = pool.all_of(parts);

    const auto win = [&](const objective::Objective& game, problem::Want wanted) {
      return only(problem::Verdict::realizable, solve_in_parts(game, wanted, settings, prove));
    };
    Portfolio sides;
    sides.add(schedule::system_game, [&] {
      return win({stronger, objective.turns}, {want.system});
    });
    sides.add({schedule::environment_game.share}, [&] {
      problem::Result counter = win({!stronger, swapped(objective.turns)}, problem::Want::machine);
      if (counter.verdict == problem::Verdict::realizable)
        counter.verdict = problem::Verdict::unrealizable;
      return counter;
    });
    problem::Result result = sides.first_verdict();
    if (result.verdict != problem::Verdict::unrealizable) return result;

    const dd::Manager manager(ltl::signal_order(objective.formula));
    const auto plays = intersect(result.controller->computations(manager),
                                 compiler.buchi(manager, pool.all_of(invariants)));
    if (!selection.add_violated(plays, compiler)) {
      return argued("a machine of the environment", std::move(result));
    }
  }
  return gave_up();
}

}  // namespace veil::portfolio
