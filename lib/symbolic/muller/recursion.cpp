#include "symbolic/muller/recursion.hpp"

#include <utility>

#include "support/dd/inspect.hpp"
#include "symbolic/attractors.hpp"
#include "symbolic/muller/zielonka_tree.hpp"

namespace veil::symbolic {
namespace {

class Recursion {
 public:
  Recursion(const Arena& arena, const MullerCondition& condition, Record record)
      : manager_(arena.model.manager()), condition_(condition), attractors_(arena, record) {}

  std::optional<Plan> solve() {
    Subgame game = attractors_.undecided();
    solve(game, ZielonkaNode::of(forest_, condition_.accepted, dd::support(condition_.accepted)));
    return std::move(game).winning_plan();
  }

 private:
  /// The player whom a node favours wins by escaping from each of its children in turn.
  void solve(Subgame& game, const ZielonkaNode& bound) {
    if (game.is_over()) return;
    ZielonkaNode& node =
        ZielonkaNode::of(forest_, bound.condition(), colours_in(game, bound.colours()));
    attractors_.pursue(
        node.winner(), [&](std::size_t child) { return escapes(node.branch(child)); }, game,
        [&](std::size_t child, Subgame& inner) { solve(inner, *node.branch(child)->child); });
  }

  [[nodiscard]] std::optional<dd::Diagram> escapes(const ZielonkaNode::Branch* branch) const {
    if (branch == nullptr) return std::nullopt;
    dd::Diagram transitions = manager_.constant(false);
    for (const Colour colour : branch->escapes) transitions |= condition_.colours[colour];
    return transitions;
  }

  /// The candidates that some open transition of the subgame shows.
  [[nodiscard]] Colours colours_in(const Subgame& game, Colours candidates) const {
    std::erase_if(candidates, [&](Colour colour) {
      return !attractors_.occur_in(game, condition_.colours[colour]);
    });
    return candidates;
  }

  dd::Manager manager_;
  const MullerCondition& condition_;
  Attractors attractors_;
  ZielonkaNode::Forest forest_;
};

}  // namespace

std::optional<Plan> solve_muller_game(const Arena& arena, const MullerCondition& condition,
                                      Record record) {
  return Recursion(arena, condition, record).solve();
}

}  // namespace veil::symbolic
