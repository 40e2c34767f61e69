#pragma once

#include <vector>

#include "solvers/safraless/antichains/counter_game.hpp"

namespace veil::safraless {

/// A lost position. Every position above it is lost too.
struct Lemma {
  Position position;
  /// The loss owes nothing to the bound: the opponent can force a run into a doomed state.
  bool is_final;
};

/// Lowers a lost position for as long as the same reasons still make it lost, so that one lemma
/// prunes much of the search, as in property-directed reachability. `reasons` are lemmas that,
/// together with the bound, leave the protagonist no move.
Lemma generalize(const CounterGame& game, Bound bound, PositionView lost,
                 const std::vector<const Lemma*>& reasons);

}  // namespace veil::safraless
