#pragma once

#include <vector>

#include "support/dd/diagram.hpp"

namespace veil::symbolic {

/// How the system wins a set of states: in each, it follows the first layer that holds the state.
struct Layer;
using Plan = std::vector<Layer>;

struct Layer {
  /// A goal that the system pursues until it takes one of the transitions in `reached`.
  struct Phase {
    dd::Diagram reached;
    Plan plan;
  };

  /// The system may take the transitions that win the game at once, and those towards the goal that
  /// leave it open. `winning` and `open` hold the rules of the game. They are large, and the same
  /// in most layers, so they are not conjoined with each layer's goal.
  struct Moves {
    dd::Diagram winning;
    dd::Diagram open;
    dd::Diagram goal;

    [[nodiscard]] dd::Diagram allowed() const { return winning | (open & goal); }
  };

  dd::Diagram states;
  /// What the system does if there are no phases.
  Moves moves;
  /// Otherwise it goes round these.
  std::vector<Phase> phases;
};

enum class Record : bool { winner, plan };

}  // namespace veil::symbolic
