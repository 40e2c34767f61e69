#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "automata/scc.hpp"
#include "games/game.hpp"

/// A judge of solutions that shares nothing with the solver.
namespace veil::games {

/// The moves that remain once each player follows the solution within their own region.
inline automata::Graph consistent_moves(const games::Game& game,
                                        const games::GameSolution& solution) {
  automata::Graph graph(game.size());
  for (games::Vertex vertex = 0; vertex < game.size(); ++vertex) {
    if (!solution.winner[vertex]) continue;
    for (const games::Vertex next : game.successors(vertex)) {
      if (solution.winner[vertex] != game.owner(vertex) || next == solution.move[vertex]) {
        graph[vertex].push_back(next);
      }
    }
  }
  return graph;
}

/// The vertices that have the greatest priority of some cycle.
inline std::vector<games::Vertex> cycle_tops(const games::Game& game, automata::Graph graph) {
  std::set<automata::Priority, std::greater<>> priorities;
  for (games::Vertex vertex = 0; vertex < game.size(); ++vertex) {
    priorities.insert(game.priority(vertex));
  }
  std::vector<games::Vertex> tops;
  for (const automata::Priority priority : priorities) {
    const automata::Components sccs = automata::components(graph);
    for (games::Vertex vertex = 0; vertex < game.size(); ++vertex) {
      if (game.priority(vertex) != priority) continue;
      const auto returns = [&](games::Vertex next) { return sccs.of[next] == sccs.of[vertex]; };
      if (std::ranges::any_of(graph[vertex], returns)) tops.push_back(vertex);
      graph[vertex].clear();
    }
  }
  return tops;
}

/// What is wrong with a solution, or the empty string if both strategies win their regions, however
/// the open vertices are closed.
inline std::string fault_in(const games::Game& game, const games::GameSolution& solution) {
  const automata::Graph graph = consistent_moves(game, solution);
  for (games::Vertex vertex = 0; vertex < game.size(); ++vertex) {
    const std::optional<automata::Player> winner = solution.winner[vertex];
    if (!winner) continue;
    const auto at = [&](const char* fault) { return fault + std::to_string(vertex); };
    if (game.is_open(vertex)) return at("a winner of open vertex ");
    if (winner == game.owner(vertex) && graph[vertex].empty()) return at("no legal move at ");
    for (const games::Vertex next : graph[vertex]) {
      if (solution.winner[next] != winner) return at("a play leaves the region at ");
    }
  }
  for (const games::Vertex top : cycle_tops(game, graph)) {
    if (games::favoured_by(game.priority(top)) != solution.winner[top]) {
      return "the winner loses a cycle through " + std::to_string(top);
    }
  }
  return "";
}

}  // namespace veil::games
