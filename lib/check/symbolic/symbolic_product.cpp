#include "check/symbolic/symbolic_product.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "check/observer/unfold.hpp"
#include "check/symbolic/fair_paths.hpp"
#include "check/symbolic/late_relations.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::Op;

bool is_recurrence(Formula f) { return f.is(Op::always) && f[0].is(Op::eventually); }
bool is_persistence(Formula f) { return is_recurrence(!f); }

/// A search in two parts. The base has the conjuncts that bind from step 0, and its reachable set
/// is shared. The rest is a goal to meet at some step, and conditions on the limit; they matter
/// only from the goal on, so their bits stay out of that set.
class LassoSearch {
 public:
  LassoSearch(SymbolicModel& model, std::vector<Formula> conjuncts)
      : model_(model), goal_(model.space().manager().constant(true)), lasting_(goal_) {
    const auto goal = std::ranges::find_if(conjuncts.rbegin(), conjuncts.rend(), [](Formula f) {
      return f.is(Op::eventually) && !is_persistence(f);
    });
    if (goal != conjuncts.rend()) {
      goal_ = watch((*goal)[0]);
      conjuncts.erase(std::next(goal).base());
    }
    for (const Formula conjunct : conjuncts) add(conjunct);
  }

  void add(const Factor& factor) {
    StateSpace& space = model_.space();
    const automata::Automaton nbw = unfold(model_, base_, factor);
    is_empty_ = is_empty_ || nbw.initial.empty();
    base_ = base::set_union(base_, {space.add(nbw, space.manager().constant(true))});
  }

  [[nodiscard]] bool is_empty() const { return is_empty_; }

  std::optional<ltl::Lasso> run() {
    const TransitionSystem whole = model_.with_machine(base::set_union(base_, rest_));
    const StepGraph graph(model_.space(), whole);
    const TransitionSystem base =
        model_.with_machine(base::set_union(base_, model_.latches_in(whole)));
    const dd::Diagram before =
        base == whole ? model_.reachable(base, graph) : model_.reachable(base);
    const dd::Diagram after =
        goal_.is_true() ? before : graph.reachable_from(graph.successors(before, goal_));

    Acceptance acceptance(graph);
    acceptance.lasting = lasting_;
    acceptance.recurring.insert(acceptance.recurring.end(), recurring_.begin(), recurring_.end());
    acceptance.pairs = pairs_;
    const FairCycles cycles(graph, after, std::move(acceptance));
    if (cycles.states().is_false()) return std::nullopt;

    // `before` does not constrain the bits of `rest_`, so the path may start with any values of
    // them.
    const dd::Diagram leading = graph.leading_to(cycles.states(), after);
    Path path{{}, StepGraph(model_.space(), base).initial()};
    if (!extend(graph, path, before, graph.any_step(), goal_, leading)) {
      throw std::logic_error("a reachable cycle has no path to it");
    }
    return model_.computation(cycles.close(std::move(path), leading));
  }

 private:
  dd::Diagram watch(Formula formula) {
    const Test test = model_.testers().watch(formula);
    // A formula that looks back must be followed from step 0, so it joins the base.
    TransitionSystem& system = formula.has_past() ? base_ : rest_;
    system = base::set_union(system, test.system);
    return test.steps;
  }

  void add(Formula conjunct) {
    if (is_recurrence(conjunct)) {
      recurring_.push_back(watch(conjunct[0][0]));
    } else if (is_persistence(conjunct)) {
      lasting_ &= watch(conjunct[0][0]);
    } else if (is_streett_pair(conjunct)) {
      const dd::Diagram none = model_.space().manager().constant(false);
      Acceptance::StreettPair& pair = pairs_.emplace_back(Acceptance::StreettPair{none, none});
      for (const Formula option : conjunct.operands()) {
        (is_recurrence(option) ? pair.recurring : pair.stable) |= watch(option[0][0]);
      }
    } else {
      base_ = base::set_union(base_, model_.testers().language(conjunct));
    }
  }

  SymbolicModel& model_;
  TransitionSystem base_, rest_;
  dd::Diagram goal_, lasting_;
  std::vector<dd::Diagram> recurring_;
  std::vector<Acceptance::StreettPair> pairs_;
  bool is_empty_ = false;
};

}  // namespace

bool is_streett_pair(Formula f) {
  if (!f.is(Op::disjunction)) return false;
  const auto persistent = std::ranges::count_if(f.operands(), is_persistence);
  return persistent <= 1 && persistent + std::ranges::count_if(f.operands(), is_recurrence) ==
                                std::ssize(f.operands());
}

std::optional<ltl::Lasso> find_computation(SymbolicModel& model,
                                           const std::vector<Formula>& conjuncts,
                                           const std::vector<Factor>& factors) {
  for (const Formula conjunct : conjuncts) {
    if (!base::is_subset(signals_of(conjunct), model.space().signals())) {
      throw std::logic_error("a formula speaks of a signal that the machine lacks");
    }
  }
  LassoSearch search(model, with_late_relations(conjuncts, model.testers()));
  for (const Factor& factor : factors) {
    search.add(factor);
    if (search.is_empty()) return std::nullopt;
  }
  return search.run();
}

}  // namespace veil::check
