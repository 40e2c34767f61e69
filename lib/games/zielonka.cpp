#include "games/zielonka.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

namespace veil::games {
namespace {

/// The stack of calls is explicit, since it may be as deep as there are priorities. Each list of
/// vertices keeps the order of the first, so that a scan runs through memory in one direction.
class Zielonka {
 public:
  Zielonka(const Game& game, Subgame& subgame, std::vector<Vertex>& moves)
      : game_(game), subgame_(subgame), moves_(moves) {}

  void solve(Vertices vertices) {
    subgame_.add(vertices);
    descend(std::move(vertices));
    while (!calls_.empty()) {
      const Call call = std::move(calls_.back());
      calls_.pop_back();
      resume(call);
    }
  }

 private:
  /// A subgame that waits for the solution of what is left without the attractor of its top.
  struct Call {
    Vertices vertices;
    Player player;
    Vertices top;  ///< those above every priority that favours the opponent
  };

  [[nodiscard]] Vertices left_of(const Vertices& vertices) const {
    return select(vertices, [&](Vertex v) { return subgame_.contains(v); });
  }

  void descend(Vertices vertices) {
    while (!vertices.empty()) {
      std::array<Priority, 2> bounds{0, 0};  // by parity: one more than the greatest priority
      for (const Vertex vertex : vertices) {
        const Priority priority = game_.priority(vertex);
        bounds[0] = std::max(bounds[0], priority % 2 == 0 ? priority + 1 : 0);
        bounds[1] = std::max(bounds[1], priority % 2 == 1 ? priority + 1 : 0);
      }
      const Player player = favoured_by(std::ranges::max(bounds) - 1);
      Vertices top =
          select(vertices, [&](Vertex v) { return game_.priority(v) >= std::ranges::min(bounds); });
      top.shrink_to_fit();
      // These moves stand if the opponent wins nothing here. `resume` mends them otherwise.
      stay_within(player, top);
      subgame_.attract(player, top);
      Vertices rest = left_of(vertices);
      calls_.push_back({std::exchange(vertices, std::move(rest)), player, std::move(top)});
    }
  }

  void resume(const Call& call) {
    const Player other = opponent(call.player);
    Vertices lost = select(call.vertices, [&](Vertex v) { return subgame_.taker(v) == other; });
    const std::size_t count = lost.size();
    if (count == 0) return;
    subgame_.add(call.vertices);
    if (subgame_.attract(other, std::move(lost)).size() > count)
      return descend(left_of(call.vertices));
    // The opponent's region attracts no further vertex, so the player can stay out of it.
    stay_within(call.player, call.top);
    subgame_.take(call.player, left_of(call.vertices));
  }

  /// Lets a player's vertices among the given ones move anywhere in the subgame.
  void stay_within(Player player, const Vertices& vertices) {
    for (const Vertex vertex : vertices) {
      if (game_.owner(vertex) != player) continue;
      moves_[vertex] = *std::ranges::find_if(game_.successors(vertex),
                                             [&](Vertex next) { return subgame_.contains(next); });
    }
  }

  const Game& game_;
  Subgame& subgame_;
  std::vector<Vertex>& moves_;
  std::vector<Call> calls_;
};

}  // namespace

void solve_by_zielonka(const Game& game, Vertices vertices, Subgame& subgame,
                       std::vector<Vertex>& moves) {
  Zielonka(game, subgame, moves).solve(std::move(vertices));
}

}  // namespace veil::games
