#include "solvers/knowledge/conditions/assumptions.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "solvers/knowledge/conditions/safety.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::knowledge {
namespace {

using automata::State;
using dd::Diagram;

/// The assumptions as safe steps and an NBW for the rest, and the Büchi game on their product.
class Fairness {
 public:
  /// The situations in which one of the given steps can be brought about.
  using Control = std::function<Diagram(const Diagram&)>;

  Fairness(Monitors& monitors, Diagram safe, ltl::Formula liveness)
      : monitors_(monitors), nbw_(monitors.buchi(liveness)), safe_(std::move(safe)) {
    safe_ &= monitors.follow(safety_closure(nbw_));
    present_ = monitors.follow_runs(nbw_);
  }

  [[nodiscard]] const Diagram& safe() const { return safe_; }

  /// The situations from which a word of the assumptions can be brought about.
  [[nodiscard]] Diagram winning(const Control& control) const {
    const Diagram none = monitors_.manager().constant(false);
    ByState outer(nbw_.size(), !none);
    for (ByState last; outer != last;) {
      last = std::exchange(outer, ByState(nbw_.size(), none));
      const ByState recurring = before(last);
      for (ByState inner; inner != outer;) {
        inner = std::exchange(outer, predecessors(recurring, before(outer), control));
      }
    }
    // Where the state does not matter, the game is spared the latches that hold it.
    if (!outer.empty() && std::ranges::count(outer, outer.front()) == std::ssize(outer))
      return outer.front();
    Diagram some = none;
    for (State state = 0; state < nbw_.size(); ++state) some |= present_[state] & outer[state];
    return some;
  }

 private:
  using ByState = std::vector<Diagram>;

  [[nodiscard]] ByState before(ByState sets) const {
    for (Diagram& set : sets) set = compose(set, monitors_.latches());
    return sets;
  }

  [[nodiscard]] ByState predecessors(const ByState& if_accepting, const ByState& otherwise,
                                     const Control& control) const {
    ByState sources;
    for (const auto& edges : nbw_.edges) {
      runtime::checkpoint();
      Diagram steps = monitors_.manager().constant(false);
      for (const auto& [label, target, priority] : edges) {
        steps |= label & (priority == automata::accepting ? if_accepting : otherwise)[target];
      }
      sources.push_back(control(steps & safe_));
    }
    return sources;
  }

  Monitors& monitors_;
  automata::Automaton nbw_;
  Diagram safe_;
  ByState present_;
};

/// The system's attractor to the illegal steps.
void attract(Assumptions& assumptions, const Monitors& monitors, const Players& players) {
  const Diagram stays_unmasked = compose(players.unmasked, players.announced);
  Diagram& attractor = assumptions.defeated = monitors.manager().constant(false);
  assumptions.attractor_strategy = stays_unmasked;
  dd::Substitution update = monitors.latches();
  update.insert(update.end(), players.announced.begin(), players.announced.end());
  while (true) {
    runtime::checkpoint();
    assumptions.escapes = stays_unmasked - (assumptions.legal - compose(attractor, update));
    const Diagram forced = forall(players.inputs, exists(players.choices, assumptions.escapes));
    const Diagram added = (forced & players.unmasked) - attractor;
    if (added.is_false()) return;
    attractor |= added;
    // The inputs alone decide, so no step is nearer to an illegal one than another.
    if (!assumptions.mention_outputs) return;
    assumptions.attractor_strategy =
        ite(added, assumptions.escapes, assumptions.attractor_strategy);
  }
}

}  // namespace

bool assumptions_mention_outputs(const problem::Problem& problem) {
  return !base::is_subset(signals_of(problem.assumptions), problem.inputs());
}

Assumptions analyse_assumptions(const problem::Problem& problem,
                                const std::vector<ltl::Formula>& conjuncts, Monitors& monitors,
                                const Players& players, bool is_relaxed) {
  Assumptions assumptions{.liveness = problem.pool->constant(true),
                          .mention_outputs = assumptions_mention_outputs(problem)};
  Diagram safe = monitors.manager().constant(true);
  for (const ltl::Formula conjunct : conjuncts) {
    const automata::Automaton nbw = monitors.buchi(conjunct);
    if (conjunct.is_safety() || is_safety(nbw)) {
      safe &= monitors.follow(safety_closure(nbw));
    } else {
      assumptions.liveness = assumptions.liveness & conjunct;
    }
  }
  const Fairness fairness(monitors, safe, assumptions.liveness);
  const Diagram live = fairness.winning([&](const Diagram& steps) {
    return exists(players.early & players.inputs & players.late, steps);
  });
  assumptions.legal = fairness.safe() & compose(live, monitors.latches());
  attract(assumptions, monitors, players);
  if (!assumptions.mention_outputs) return assumptions;

  const Diagram secured = fairness.winning([&](const Diagram& steps) {
    return forall(players.early, exists(players.inputs, forall(players.late, steps)));
  });
  const Diagram insecure = !(assumptions.legal & compose(secured, monitors.latches()));
  assumptions.are_exact = assumptions.liveness.is_true() &&
                          implies(!secured, exists(players.early, assumptions.defeated));
  if (is_relaxed && !assumptions.are_exact) {
    assumptions.defeated |= players.unmasked - secured;
    assumptions.escapes |= insecure & compose(players.unmasked, players.announced);
  }
  return assumptions;
}

}  // namespace veil::knowledge
