#include "guard/recovery.hpp"

#include <vector>

#include "support/dd/inspect.hpp"
#include "support/limits/stopped.hpp"
#include "support/numbers/effort.hpp"

namespace veil::guard {
namespace {

using dd::Diagram;
using problem::Recovery;

/// The nodes of all sets that the fixpoints pass through. That many take about a second.
constexpr std::size_t max_effort = 2'000'000;

/// What the guard can choose so that the step is one of `goal`.
Diagram choices_for(const RecoveryGame& game, const Diagram& goal) {
  return game.in_range & (game.is_moore ? !and_exists(game.others, game.legal, !goal) : goal);
}

/// For each state and input, the choices for the first goal that has any.
Diagram first_possible(const RecoveryGame& game, const std::vector<Diagram>& goals) {
  Diagram accepted = exists(game.others, game.in_range);
  for (std::size_t i = goals.size(); i-- > 0;) {
    const Diagram choices = choices_for(game, goals[i]);
    accepted = ite(exists(game.own, choices), choices, accepted);
  }
  return accepted;
}

class RecoverySolver {
 public:
  explicit RecoverySolver(const RecoveryGame& game)
      : game_(game),
        step_(game.system.step()),
        expected_(and_exists(game.own, game.legal, game.in_range)) {}

  RecoveryStrategy solve() {
    Diagram winning = game_.system.manager().constant(true);
    for (Diagram last = !winning; winning != last;) {
      last = winning;
      winning = forcing(game_.safe & entering(winning));
    }
    // Each round of the attractor adds two goals: to come closer with the invariants kept, and to
    // come closer at all.
    std::vector<Diagram> goals;
    Diagram attracted = winning;
    for (Diagram last = !attracted; attracted != last;) {
      last = attracted;
      const Diagram closer = entering(attracted);
      goals.insert(goals.end(), {game_.safe & closer, closer});
      attracted |= forcing(closer);
    }
    const std::size_t rounds = goals.size() / 2 - 1;
    goals.push_back(game_.safe);
    const Diagram accepted = first_possible(game_, goals);
    if (is_never_left(winning)) return {accepted, Recovery::at_once};
    if (is_never_left(attracted)) return {accepted, Recovery::eventually, rounds};
    return {accepted, Recovery::not_proved};
  }

 private:
  Diagram entering(const Diagram& states) {
    Diagram transitions = compose(states, step_);
    if (!effort_.spend(step_.size() + dd::node_count(transitions))) {
      throw runtime::TooLarge("the way back to the invariants is too long");
    }
    return transitions;
  }

  /// The states in which the guard can bring about a step of `goal`, if the inputs are legal.
  [[nodiscard]] Diagram forcing(const Diagram& goal) const {
    const Diagram possible = exists(game_.own, choices_for(game_, goal));
    return game_.is_moore ? possible : !and_exists(game_.others, expected_, !possible);
  }

  /// Whether all runs stay within these states, whatever the inputs and the controller do.
  bool is_never_left(Diagram states) {
    const Diagram signals = game_.own & game_.others;
    for (Diagram last = !states; dd::evaluate(states, {}) != 0;) {
      if (states == last) return true;
      last = states;
      states -= and_exists(signals, game_.in_range, !entering(states));
    }
    return false;
  }

  const RecoveryGame& game_;
  dd::Substitution step_;
  Diagram expected_;  ///< the inputs that are legal with some outputs
  numbers::Effort effort_{max_effort};
};

}  // namespace

RecoveryStrategy recover(const RecoveryGame& game) { return RecoverySolver(game).solve(); }

RecoveryStrategy muddle_through(const RecoveryGame& game) {
  return {first_possible(game, {game.safe}), Recovery::not_proved};
}

}  // namespace veil::guard
