#include "games/game.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "games/solution.hpp"
#include "games/verifier.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "support/limits/run.hpp"

namespace veil::games {
namespace {

enum class Ends : std::uint8_t { none, some };

/// Edges span at most `reach` vertices, so a short reach gives many components.
Game random_game(test::Random& random, Vertex size, Priority priorities, Vertex reach, Ends ends) {
  Game game;
  for (Vertex vertex = 0; vertex < size; ++vertex) {
    const Player owner = random.coin() ? Player::system : Player::environment;
    game.add_vertex(owner, random.coin() ? 0 : random.below(priorities));
  }
  for (Vertex vertex = size; vertex-- > 0;) {
    std::vector<Vertex> successors(random.below(4) == 0 ? 1 : 2);
    for (Vertex& next : successors) next = (vertex + size - reach / 3 + random.below(reach)) % size;
    if (ends == Ends::some && random.below(12) == 0) successors.clear();
    game.set_successors(vertex, successors);
  }
  return game;
}

using Winners = std::vector<std::optional<Player>>;

GameSolution solve_game(const Game& game) {
  GameSolution solution;
  extend_solution(game, solution);
  return solution;
}

/// A copy in which each open vertex is a dead end that the player wins.
Game closed_in_favour_of(Player player, const Game& game) {
  Game closed;
  for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
    closed.add_vertex(game.is_open(vertex) ? opponent(player) : game.owner(vertex),
                      game.priority(vertex));
    closed.set_successors(vertex, game.successors(vertex));
  }
  return closed;
}

/// The winners of a game without open vertices, which the verifier has confirmed.
Winners verified_winners(const Game& game) {
  const GameSolution solution = solve_game(game);
  REQUIRE(fault_in(game, solution).empty());
  REQUIRE(std::ranges::count(solution.winner, std::optional<Player>()) == 0);
  return solution.winner;
}

/// Tries every positional strategy of the system, against all plays at once.
Winners winners_by_brute_force(const Game& game) {
  std::uint32_t strategies = 1;
  for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
    if (game.owner(vertex) == Player::system) strategies *= game.successors(vertex).size();
  }
  Winners winners(game.size(), Player::environment);
  for (std::uint32_t strategy = 0; strategy < strategies; ++strategy) {
    automata::Graph graph;
    std::uint32_t digits = strategy;
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      const auto successors = game.successors(vertex);
      graph.emplace_back(successors.begin(), successors.end());
      if (game.owner(vertex) != Player::system) continue;
      graph.back() = {successors[digits % successors.size()]};
      digits /= successors.size();
    }
    const std::vector<Vertex> tops = cycle_tops(game, graph);
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      const std::vector<bool> reached = automata::reachable(graph, {vertex});
      const auto loses = [&](Vertex top) { return reached[top] && game.priority(top) % 2 == 1; };
      if (std::ranges::none_of(tops, loses)) winners[vertex] = Player::system;
    }
  }
  return winners;
}

TEST_CASE("small games have the winners that trying every strategy finds") {
  for (std::uint32_t seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const Vertex size = 1 + seed % 9;
    const Game game = random_game(random, size, 6, size, Ends::none);
    REQUIRE(solve_game(game).winner == winners_by_brute_force(game));
  }
}

TEST_CASE("both strategies win their regions") {
  for (std::uint32_t seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const Vertex size = 6 + random.below(80);
    const Vertex reach = random.coin() ? size : 5;
    verified_winners(
        random_game(random, size, 1 + seed % 12, reach, seed % 5 < 3 ? Ends::none : Ends::some));
  }
}

TEST_CASE("a growing game has decided just the vertices whose winner the open ones cannot change") {
  for (std::uint32_t seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const Vertex size = 6 + random.below(60);
    const Game whole =
        random_game(random, size, 1 + seed % 8, random.coin() ? size : 5, Ends::some);
    Game game;
    GameSolution solution;
    for (Vertex closed = 0; closed < size;) {
      for (const Vertex end = std::min(size, closed + 1 + random.below(20)); closed < end;
           ++closed) {
        Vertex last = closed;
        for (const Vertex next : whole.successors(closed)) last = std::max(last, next);
        while (game.size() <= last)
          game.add_vertex(whole.owner(game.size()), whole.priority(game.size()));
        game.set_successors(closed, whole.successors(closed));
      }
      extend_solution(game, solution);
      REQUIRE(fault_in(game, solution).empty());
      Winners sure = verified_winners(closed_in_favour_of(Player::system, game));
      const Winners worst = verified_winners(closed_in_favour_of(Player::environment, game));
      for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
        if (sure[vertex] != worst[vertex]) sure[vertex].reset();
      }
      REQUIRE(solution.winner == sure);
    }
  }
}

TEST_CASE("a large game has the same winners and moves on any number of cores") {
  test::Random random(GENERATE(0U, 1U));
  constexpr Vertex size = 40'000;
  const Game game = random_game(random, size, 6, size, Ends::none);
  const GameSolution alone = solve_game(game);
  CHECK(fault_in(game, alone).empty());

  const runtime::Run run({.threads = GENERATE(2U, 3U)});
  const GameSolution helped = solve_game(game);
  CHECK(helped.winner == alone.winner);
  CHECK(helped.move == alone.move);
}

TEST_CASE("the verifier rejects a solution with one winner changed") {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const Game game = random_game(random, 12, 5, 12, Ends::none);
    GameSolution solution = solve_game(game);
    const Vertex vertex = random.below(game.size());
    solution.winner[vertex] =
        solution.winner[vertex] == Player::system ? Player::environment : Player::system;
    const bool owns = solution.winner[vertex] == game.owner(vertex);
    solution.move[vertex] = owns ? game.successors(vertex).front() : no_vertex;
    REQUIRE_FALSE(fault_in(game, solution).empty());
  }
}

TEST_CASE("a long chain of alternating components needs no deep stack") {
  constexpr Vertex size = 200'000;
  Game game;
  for (Vertex vertex = 0; vertex < size; ++vertex) {
    // Each owner loses by staying, and so moves on, down to the loop that the system wins.
    game.add_vertex(opponent(favoured_by(vertex)), vertex);
    game.set_successors(vertex, std::vector{vertex, vertex == 0 ? vertex : vertex - 1});
  }
  CHECK(std::ranges::count(solve_game(game).winner, Player::system) == size);
}

TEST_CASE("the empty game has the empty solution") { CHECK(solve_game(Game{}).winner.empty()); }

}  // namespace
}  // namespace veil::games
