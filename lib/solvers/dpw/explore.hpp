#pragma once

#include <cstdint>

#include "portfolio/settings.hpp"
#include "problem/construction.hpp"
#include "problem/query.hpp"
#include "solvers/dpw/product.hpp"

namespace veil::dpw {

/// Who wins the game on a product of DPWs.
struct ExploredGame {
  automata::Player winner;
  /// The winner's permissive strategy, if one was wanted: see machine::implement.
  std::optional<automata::Automaton> strategy;
  base::Stats stats;
  std::vector<problem::GameVertex> game;  ///< if the settings keep stages
};

enum class Extent : std::uint8_t { until_decided, whole };

/// Solves the parity game on a product, whose diagrams must have their variables in the order of
/// the turns: their nodes are then the game's vertices. It solves the partial game each time that
/// it has doubled, going on from the last solution, and explores only from vertices that are still
/// undecided.
ExploredGame explore(Product& product, const automata::Turns& turns, problem::Want want,
                     Extent extent, const portfolio::Settings& settings);

}  // namespace veil::dpw
