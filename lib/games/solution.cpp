#include "games/solution.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "automata/scc.hpp"
#include "games/zielonka.hpp"
#include "support/limits/run.hpp"

namespace veil::games {
namespace {

constexpr std::array players{Player::system, Player::environment};

/// The strongly connected components among some vertices, in an order in which no edge leads to a
/// later one. Those without a cycle are left out, since attractors decide them.
std::vector<Vertices> cyclic_components(const Game& game, const Vertices& vertices) {
  // If all priorities have one parity, as in a safety game, the components do not matter.
  const auto is_odd = [&](Vertex vertex) { return game.priority(vertex) % 2 == 1; };
  if (std::ranges::none_of(vertices, is_odd)) return {vertices};

  Vertices number(game.size(), no_vertex);
  for (Vertex i = 0; i < vertices.size(); ++i) number[vertices[i]] = i;
  std::vector<std::pair<Vertex, Vertex>> edges;
  edges.reserve(2 * vertices.size());
  for (Vertex i = 0; i < vertices.size(); ++i) {
    for (const Vertex next : game.successors(vertices[i])) {
      if (number[next] != no_vertex) edges.emplace_back(i, number[next]);
    }
  }
  const automata::Components sccs =
      automata::components(static_cast<Vertex>(vertices.size()), edges);
  std::vector<Vertices> members(sccs.count);
  for (const auto& [source, target] : edges) {
    if (sccs.of[source] != sccs.of[target]) continue;
    Vertices& component = members[sccs.of[source]];
    if (component.empty() || component.back() != vertices[source])
      component.push_back(vertices[source]);
  }
  std::erase_if(members, [](const Vertices& component) { return component.empty(); });
  return members;
}

/// One extension of a solution. What is decided attracts backwards through the whole game, in
/// linear time overall, so Zielonka's algorithm sees only what is left of each component.
class Extension {
 public:
  Extension(const Game& game, GameSolution& solution, Vertices undecided)
      : game_(game),
        solution_(solution),
        undecided_(std::move(undecided)),
        predecessors_(game, undecided_),
        left_(game, predecessors_, solution.move),
        component_(game, predecessors_, solution.move) {}

  void run(const Vertices& all) {
    left_.add(all);
    for (const Player player : players) {
      award(player,
            left_.attract(player, select(all, [&](Vertex v) { return has_won(player, v); })));
    }
    const Vertices open = select(undecided_, [&](Vertex v) { return game_.is_open(v); });
    // A player wins for sure what it wins although the open vertices are its opponent's.
    for (const Player player : players) {
      undecided_ = select(undecided_, [&](Vertex v) { return !solution_.winner[v]; });
      left_.add(undecided_);
      left_.attract(opponent(player), open);
      solve_what_is_left();
      for (const Player winner : players) {
        if (winner != player && !open.empty()) continue;
        award(winner, select(undecided_, [&](Vertex v) { return left_.taker(v) == winner; }));
      }
    }
  }

 private:
  [[nodiscard]] bool has_won(Player player, Vertex vertex) const {
    const bool is_dead_end = !game_.is_open(vertex) && game_.successors(vertex).empty();
    return is_dead_end ? game_.owner(vertex) != player : solution_.winner[vertex] == player;
  }

  void award(Player player, const Vertices& vertices) {
    for (const Vertex vertex : vertices) solution_.winner[vertex] = player;
  }

  void solve_what_is_left() {
    const auto is_left = [&](Vertex vertex) { return left_.contains(vertex); };
    for (const Vertices& whole : cyclic_components(game_, select(undecided_, is_left))) {
      runtime::checkpoint();
      const Vertices vertices = select(whole, is_left);
      solve_by_zielonka(game_, vertices, component_, solution_.move);
      for (const Player player : players) {
        left_.attract(player,
                      select(vertices, [&](Vertex v) { return component_.taker(v) == player; }));
      }
    }
  }

  const Game& game_;
  GameSolution& solution_;
  Vertices undecided_;
  Predecessors predecessors_;
  Subgame left_;
  Subgame component_;
};

}  // namespace

void extend_solution(const Game& game, GameSolution& solution) {
  solution.winner.resize(game.size());
  solution.move.resize(game.size(), no_vertex);
  Vertices all(game.size());
  std::iota(all.begin(), all.end(), 0);
  Extension(game, solution, select(all, [&](Vertex v) { return !solution.winner[v]; })).run(all);
}

}  // namespace veil::games
