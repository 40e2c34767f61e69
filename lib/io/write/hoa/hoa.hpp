#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "automata/automaton.hpp"
#include "automata/translate/generalized.hpp"
#include "io/write/moves.hpp"

/// The Hanoi Omega-Automata format, version 1.
namespace veil::io {

/// The Mealy machine as ltlsynt prints one, with every output fixed and the headers `hidden-AP:`
/// and, if it has coins, `coin-AP:`.
std::string write_hoa(const MachineView& view);

/// An automaton in HOA's own terms.
struct MarkedAutomaton {
  enum class Acceptance : std::uint8_t { buchi, generalized_buchi, co_buchi, parity_max_even };
  enum class Marks : std::uint8_t { on_edges, on_states };
  /// States that are all entered at once; more than one is universal branching.
  using Targets = std::vector<automata::State>;
  struct Edge {
    dd::Diagram label;
    Targets targets;
    std::vector<std::uint32_t> marks;  ///< with Marks::on_states, the same throughout a state
  };

  Acceptance acceptance;
  std::uint32_t set_count;
  Marks marks = Marks::on_edges;
  std::vector<Targets> initial;
  std::vector<std::vector<Edge>> edges;
};

/// `propositions` are the signals of the problem that the `AP:` header lists. With
/// `controllable`, the automaton is the objective of a game in which the system sets those.
std::string write_hoa(const MarkedAutomaton& automaton, const problem::Problem& problem,
                      const ltl::SignalSet& propositions,
                      const std::optional<ltl::SignalSet>& controllable = std::nullopt);

}  // namespace veil::io
