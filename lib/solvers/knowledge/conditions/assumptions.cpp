#include "solvers/knowledge/conditions/assumptions.hpp"

#include <algorithm>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "model/system/safety.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "symbolic/attractors.hpp"
#include "symbolic/fixpoints.hpp"

namespace veil::knowledge {
namespace {

using automata::State;
using dd::Diagram;

/// The assumptions as safe steps and an NBW for the rest, and the Büchi game on their product.
class Fairness {
 public:
  Fairness(model::System& system, automata::Automaton liveness, Diagram safe)
      : nbw_(std::move(liveness)), safe_(std::move(safe)) {
    safe_ &= model::follow(system, model::safety_closure(nbw_));
    present_ = model::follow_runs(system, nbw_);
    step_ = system.step();
  }

  /// The safe steps that lead into a set of situations.
  [[nodiscard]] Diagram steps_into(const Diagram& situations) const {
    return safe_ & compose(situations, step_);
  }

  /// The situations from which a word of the assumptions can be brought about.
  [[nodiscard]] Diagram winning(const symbolic::Control& control) const {
    const std::vector<Diagram> by_state = symbolic::accepting_states(step_, safe_, nbw_, control);
    // Where the state does not matter, the game is spared the latches that hold it.
    if (!by_state.empty() && std::ranges::count(by_state, by_state.front()) == std::ssize(by_state))
      return by_state.front();
    Diagram some = nbw_.manager.constant(false);
    for (State state = 0; state < nbw_.size(); ++state) some |= present_[state] & by_state[state];
    return some;
  }

 private:
  automata::Automaton nbw_;
  Diagram safe_;
  std::vector<Diagram> present_;
  dd::Substitution step_;
};

/// The system's attractor to the illegal steps, in the game where it loses by setting a mask.
void attract(Assumptions& assumptions, model::System system, const Players& players) {
  using automata::Player;
  for (const auto& [signal, announced] : players.announced)
    system.latches.push_back({signal, announced});
  system.turns = {{Player::environment, dd::support(players.inputs)},
                  {Player::system, dd::support(players.choices)}};
  const Diagram stays_unmasked = compose(players.unmasked, players.announced);
  const symbolic::Arena arena{std::move(system),
                              {stays_unmasked - assumptions.legal, !stays_unmasked}};
  const Diagram none = arena.model.manager().constant(false);
  symbolic::Subgame game{players.unmasked, {none, none}, {none, none}};
  symbolic::Attractors(arena, symbolic::Record::plan).attract(Player::system, game);

  assumptions.defeated = game.won.system;
  assumptions.escapes =
      stays_unmasked - (assumptions.legal - compose(game.won.system, arena.model.step()));
  assumptions.attractor_strategy = stays_unmasked;
  for (const symbolic::Layer& layer : game.plan)
    assumptions.attractor_strategy =
        ite(layer.states, layer.moves.allowed(), assumptions.attractor_strategy);
}

}  // namespace

bool assumptions_mention_outputs(const problem::Problem& problem) {
  return !base::is_subset(signals_of(problem.assumptions), problem.inputs());
}

Assumptions analyse_assumptions(const problem::Problem& problem,
                                const std::vector<ltl::Formula>& conjuncts, model::System& system,
                                automata::Compiler& compiler, const Players& players,
                                bool is_relaxed) {
  Assumptions assumptions{.liveness = problem.pool->constant(true),
                          .mention_outputs = assumptions_mention_outputs(problem)};
  Diagram safe = system.manager().constant(true);
  for (const ltl::Formula conjunct : conjuncts) {
    if (is_past_invariant(conjunct)) {
      safe &= system.transitions_of(conjunct[0]);
      continue;
    }
    const automata::Automaton nbw = model::buchi(system, compiler, conjunct);
    if (conjunct.is_safety() || model::is_safety(nbw)) {
      safe &= model::follow(system, model::safety_closure(nbw));
    } else {
      assumptions.liveness = assumptions.liveness & conjunct;
    }
  }
  const Fairness fairness(system, model::buchi(system, compiler, assumptions.liveness), safe);
  const Diagram live = fairness.winning([&](const Diagram& steps) {
    return exists(players.early & players.inputs & players.late, steps);
  });
  assumptions.legal = fairness.steps_into(live);
  attract(assumptions, system, players);
  if (!assumptions.mention_outputs) return assumptions;

  const Diagram secured = fairness.winning([&](const Diagram& steps) {
    return forall(players.early, exists(players.inputs, forall(players.late, steps)));
  });
  const Diagram insecure = !(assumptions.legal & fairness.steps_into(secured));
  assumptions.are_exact = assumptions.liveness.is_true() &&
                          implies(!secured, exists(players.early, assumptions.defeated));
  if (is_relaxed && !assumptions.are_exact) {
    assumptions.defeated |= players.unmasked - secured;
    assumptions.escapes |= insecure & compose(players.unmasked, players.announced);
  }
  return assumptions;
}

}  // namespace veil::knowledge
