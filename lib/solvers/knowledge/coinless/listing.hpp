#pragma once

#include <cstdint>
#include <vector>

#include "solvers/knowledge/game/arena.hpp"

namespace veil::knowledge {

/// The reachable situations of an arena and its moves, one by one.
struct ListedArena {
  using SituationId = std::uint32_t;
  using ObservationId = std::uint32_t;

  struct Move {
    ltl::SignalSet outputs;  ///< those that are true
    ObservationId observation;
    SituationId target;
  };
  /// One value of the inputs that the assumptions allow, with the moves that answer it.
  struct Input {
    dd::Diagram letters;
    std::vector<Move> moves;
  };
  struct Situation {
    std::vector<Input> inputs;
    /// For each fact and alibi: whether she has learnt it if all her belief is like this situation.
    std::vector<bool> is_exposed;
  };

  std::vector<Situation> situations;
  /// The first situations, which differ in the signals that the machine sets before any input.
  std::vector<SituationId> starts;
  /// By observation, the sorted situations to which it can lead.
  std::vector<std::vector<SituationId>> targets;
};

/// Requires an arena without masks, whose assumptions mention no output. Throws runtime::TooLarge.
ListedArena list_arena(const BeliefArena& arena);

}  // namespace veil::knowledge
