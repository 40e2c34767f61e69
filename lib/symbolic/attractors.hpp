#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "symbolic/arena.hpp"
#include "symbolic/plan.hpp"
#include "symbolic/predecessors.hpp"

namespace veil::symbolic {

/// States whose winner is open. Each transition from them stays among them or is decided.
struct Subgame {
  dd::Diagram states;
  /// The transitions that leave the subgame, by who wins after them. They are disjoint, and
  /// arbitrary outside `states` and on the transitions that end the whole game.
  ByPlayer<dd::Diagram> decided;
  ByPlayer<dd::Diagram> won;  ///< the states that have left `states`
  Plan plan;                  ///< for `won.system`
  bool is_outermost = false;

  /// All states of an arena.
  static Subgame of(const Arena& arena);

  /// Whether no state is left, or the whole game has decided its initial state.
  [[nodiscard]] bool is_over() const;
  /// The plan, if the system has won the initial state.
  [[nodiscard]] std::optional<Plan> winning_plan() &&;
};

/// Moves states out of the subgames of one arena.
class Attractors {
 public:
  Attractors(const Arena& arena, Record record);

  /// Moves states to a player's region, so that the transitions into them are decided.
  void award(automata::Player player, const dd::Diagram& states, Subgame& game) const;
  /// Awards the states from which a player can force a transition that is decided in its favour.
  void attract(automata::Player player, Subgame& game) const;
  /// Awards all that is left to a player. The system wins it by going round the phases.
  void award_rest(automata::Player player, Subgame& game, std::vector<Layer::Phase> phases) const;

  /// The subgame of the states from which neither player can force the end of the game. From then
  /// on, the transitions that leave it count as ending the game, so only its parts may be solved.
  [[nodiscard]] Subgame undecided();
  /// Whether some of the transitions start and end in a subgame.
  [[nodiscard]] bool occur_in(const Subgame& game, const dd::Diagram& transitions) const;

  /// The transitions of goal i, or nothing past the last goal.
  using Goals = std::function<std::optional<dd::Diagram>(std::size_t)>;
  /// Awards all states of a subgame in which neither player can attract any, and which a player
  /// wins by reaching all goals again and again. `solve_without` awards the states of the subgame
  /// in which goal i is never reached.
  void pursue(automata::Player player, const Goals& goals, Subgame& game,
              const std::function<void(std::size_t, Subgame&)>& solve_without) const;

 private:
  bool attract_once(automata::Player player, Subgame& game) const;
  void narrow_to(Subgame& game);

  const Arena& arena_;
  Record record_;
  /// The transitions that end the game in a player's favour, and all others.
  ByPlayer<dd::Diagram> ends_;
  dd::Diagram open_;
  Predecessors predecessors_;
  /// The latches' next values, which are arbitrary on the transitions that end the game.
  dd::Substitution step_;
};

/// Solves the game that the system wins by avoiding the transitions decided against it. Returns its
/// plan, which is empty unless recorded, if it wins.
std::optional<Plan> solve_safety_game(const Arena& arena, Record record);

}  // namespace veil::symbolic
