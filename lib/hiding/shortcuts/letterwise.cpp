// MaxSAT picks a cheapest set, and for each fact a way to meet the conditions. Diagrams then look
// for a letter that cannot be rewritten so, and the few leaves and visible signals that conflict on
// it become a clause.

#include "hiding/shortcuts/letterwise.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "hiding/sets/hitting_sets.hpp"
#include "hiding/shortcuts/letter_conditions.hpp"
#include "hiding/units.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"

namespace veil::hiding {
namespace {

using ltl::Formula;
using ltl::SignalSet;
using Id = LetterConditions::Id;
using Kind = LetterConditions::Node::Kind;

/// The positions of constraints that contradict `given` together, none of which can be left out.
/// Requires that all of them do. Later ones are left out by preference.
std::vector<std::size_t> minimal_conflict(dd::Diagram given,
                                          const std::vector<dd::Diagram>& constraints) {
  std::vector<std::size_t> conflict;
  while (!given.is_false()) {
    std::size_t last = 0;
    for (dd::Diagram met = given; !(met &= constraints.at(last)).is_false();) ++last;
    conflict.push_back(last);
    given &= constraints[last];
  }
  return conflict;
}

class LetterwiseSearch {
 public:
  explicit LetterwiseSearch(const problem::Problem& problem)
      : problem_(problem),
        universe_(problem.signals.units(relevant_signals(problem))),
        pairs_(problem),
        conditions_(pairs_),
        letters_(invariants_of(problem.assumptions & problem.spec)),
        copies_(pairs_.manager().variables(pairs_.copies())),
        sets_(problem, universe_) {
    for (const SecretFact& fact : facts_of(problem)) add_goal(fact);
    for (Goal& goal : goals_) encode(goal);
  }

  std::optional<SignalSet> run() {
    while (const auto choice = sets_.cheapest()) {
      const SignalSet hidden = problem_.signals.whole(choice->hidden);
      bool all_met = true;
      for (Goal& goal : goals_) all_met = check(goal, hidden) && all_met;
      if (all_met) return hidden;
    }
    return std::nullopt;
  }

 private:
  /// The demand that the observer of one fact always has an alternative word without that fact.
  struct Goal {
    std::size_t observer;
    dd::Diagram allowed;  ///< the letters of the alternative, by the invariants of K
    Id condition;
    sat::Literals relies_on;  ///< by node
    /// The leaves of the condition and the hidden set with which the goal was last found to be met.
    std::optional<std::pair<std::vector<Id>, SignalSet>> met;
  };

  dd::Diagram invariants_of(Formula language) {
    dd::Diagram letters = pairs_.manager().constant(true);
    for (const Formula conjunct : conjuncts(language, ltl::Guards::boolean)) {
      if (is_invariant(conjunct)) letters &= pairs_.letters(conjunct[0]);
    }
    return letters;
  }

  void add_goal(const SecretFact& fact) {
    if (!known_.contains(fact.observer)) {
      const Formula known = pairs_.known_to(fact.observer);
      std::vector<Id> preserved;
      dd::Diagram allowed = pairs_.manager().constant(true);
      for (const Formula conjunct : conjuncts(known, ltl::Guards::boolean)) {
        if (is_invariant(conjunct)) {
          allowed &= pairs_.letters(pairs_.primed(conjunct[0]));
        } else {
          preserved.push_back(conditions_.preserved(conjunct));
        }
      }
      known_.emplace(fact.observer, std::pair(allowed, conditions_.all_of(preserved)));
    }
    const auto& [allowed, stays_in_view] = known_.at(fact.observer);
    goals_.push_back({fact.observer, allowed,
                      conditions_.all_of({conditions_.established(!fact.formula), stays_in_view})});
  }

  void encode(Goal& goal) {
    sat::Solver& solver = sets_.solver();
    goal.relies_on = solver.fresh(conditions_.nodes().size());
    for (Id id = 0; id < goal.relies_on.size(); ++id) {
      const LetterConditions::Node& node = conditions_.nodes()[id];
      sat::Literals some{-goal.relies_on[id]};
      for (const Id operand : node.operands) {
        some.push_back(goal.relies_on[operand]);
        if (node.kind == Kind::all) solver.add({-goal.relies_on[id], goal.relies_on[operand]});
      }
      if (node.kind == Kind::any) solver.add(some);
    }
    solver.add({goal.relies_on[goal.condition]});
  }

  /// The leaves by which the last model meets a goal's condition.
  std::vector<Id> chosen_leaves(const Goal& goal) {
    std::vector<bool> is_chosen(goal.condition + 1);
    is_chosen.back() = true;
    std::vector<Id> leaves;
    const auto is_relied_on = [&](Id id) { return sets_.solver().value(goal.relies_on[id]); };
    for (Id id = is_chosen.size(); id-- > 0;) {
      if (!is_chosen[id]) continue;
      const LetterConditions::Node& node = conditions_.nodes()[id];
      if (node.kind == Kind::leaf) {
        leaves.push_back(id);
      } else if (node.kind == Kind::any) {
        is_chosen[*std::ranges::find_if(node.operands, is_relied_on)] = true;
      } else {
        for (const Id operand : node.operands) is_chosen[operand] = true;
      }
    }
    return leaves;
  }

  /// Whether every letter can be rewritten as the last model of the SAT solver says. If not, a new
  /// clause excludes that model.
  bool check(Goal& goal, const SignalSet& hidden) {
    std::pair proposal(chosen_leaves(goal), hidden);
    if (goal.met == proposal) return true;
    const SignalSet visible = pairs_.visible(goal.observer, hidden);
    dd::Diagram rewriting = letters_ & pairs_.agreement(visible) & goal.allowed;
    for (const Id leaf : proposal.first) rewriting &= conditions_.nodes()[leaf].pairs;
    const dd::Diagram stuck = letters_ - exists(copies_, rewriting);
    if (stuck.is_false()) {
      goal.met = std::move(proposal);
      return true;
    }
    learn_conflict(goal, proposal.first, visible, dd::some_assignment(stuck));
    return false;
  }

  void learn_conflict(const Goal& goal, const std::vector<Id>& leaves, const SignalSet& visible,
                      const SignalSet& letter) {
    const dd::Manager& manager = pairs_.manager();
    dd::Cube values;
    for (ltl::Signal signal = 0; signal < pairs_.copies().size(); ++signal) {
      values.push_back({signal, base::contains(letter, signal)});
    }
    const dd::Diagram cube = manager.cube(values);
    const auto unchanged = [&](const SignalSet& signals) {
      dd::Cube copied;
      for (const ltl::Signal s : signals) copied.push_back({pairs_.copies()[s], values[s].value});
      return manager.cube(copied);
    };

    const SignalSet units = base::set_intersection(universe_, visible);
    std::vector<dd::Diagram> constraints;
    constraints.reserve(leaves.size() + units.size());
    for (const Id leaf : leaves) {
      constraints.push_back(restrict_to(conditions_.nodes()[leaf].pairs, cube));
    }
    for (const ltl::Signal unit : units) {
      constraints.push_back(unchanged(problem_.signals.whole({unit})));
    }
    const SignalSet always_seen = base::set_difference(visible, problem_.signals.whole(units));
    const auto conflict = minimal_conflict(goal.allowed & unchanged(always_seen), constraints);

    // The conflict is between leaves and visible signals alone, so it holds for every goal of this
    // observer.
    for (const Goal& alike : goals_) {
      if (alike.observer != goal.observer) continue;
      sat::Literals clause;
      for (const std::size_t k : conflict) {
        clause.push_back(k < leaves.size() ? -alike.relies_on[leaves[k]]
                                           : sets_.hides(units[k - leaves.size()]));
      }
      sets_.solver().add(clause);
    }
  }

  const problem::Problem& problem_;
  SignalSet universe_;
  WordPairs pairs_;
  LetterConditions conditions_;
  dd::Diagram letters_;  ///< those of a computation, by the invariants of A and φ
  dd::Diagram copies_;
  HittingSets sets_;
  std::map<std::size_t, std::pair<dd::Diagram, Id>> known_;  ///< what K asks, by observer
  std::vector<Goal> goals_;
};

}  // namespace

std::optional<SignalSet> cheapest_letterwise_set(const problem::Problem& problem) {
  if (problem.greatest_knowledge() == problem::Knowledge::transducer) return std::nullopt;
  return LetterwiseSearch(problem).run();
}

}  // namespace veil::hiding
