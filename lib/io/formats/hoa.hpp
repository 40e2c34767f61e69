#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "automata/automaton.hpp"
#include "io/formats/text.hpp"

namespace veil::io {

inline constexpr std::uint32_t max_states = 10'000'000;
inline constexpr std::uint32_t max_acceptance_sets = 10'000;

/// An automaton in the Hanoi Omega-Automata format, version 1 [HOA15].
struct Hoa {
  std::string name;
  Words propositions;
  /// Sorted sets of propositions, from `controllable-AP:`, `hidden-AP:` and `coin-AP:`.
  std::optional<std::vector<std::uint32_t>> controllable;
  std::optional<std::vector<std::uint32_t>> hidden;
  std::vector<std::uint32_t> coins;

  /// Variable i is proposition i. States are numbered in the order of their first mention.
  automata::Automaton automaton;

  bool has_start = false;  ///< if not, the automaton starts in a further state without edges

  struct Mention {
    std::uint32_t number;  ///< in the file
    std::size_t offset;    ///< of its `State:`, or else of its first mention
  };
  std::vector<Mention> states;  ///< by state, if the condition is a parity one
  /// Where the condition stands, unless it accepts every run.
  std::optional<std::size_t> condition_offset;
};

/// Reads the one automaton that the source holds from `offset` on. It refuses alternation.
Hoa parse_hoa(const text::Source& source, std::size_t offset = 0);

}  // namespace veil::io
