#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <variant>
#include <vector>

#include "automata/automaton.hpp"
#include "io/formats/aiger.hpp"
#include "io/formats/text.hpp"
#include "problem/problem.hpp"

namespace veil::io {

inline constexpr std::string_view machine_formats =
    "a machine must be in HOA, AIGER, Verilog or CSV";

/// The states of a machine, and how an error speaks of each.
struct Listing {
  automata::Automaton automaton;
  std::function<Word(automata::State)> describe;
};

/// A machine in the terms of its file: variable i is `signals[i]`.
struct MachineFile {
  text::Source source;
  Words signals;
  std::optional<std::vector<std::uint32_t>> outputs;  ///< a sorted set, if the file says
  std::optional<Words> hidden;
  std::vector<std::uint32_t> coins;  ///< a sorted set
  std::variant<Listing, Aiger> body;
};

/// The judge compares two runs of the machine that start in the same state.
inline bool compares_runs(const problem::Problem& problem) {
  return problem.asks_independence() || !problem.unobservable.empty();
}

/// Parses HOA or AIGER. The problem serves only to restore the names that a file cannot spell, and
/// to tell which registers its formulas speak of.
MachineFile open_machine(const Input& input, const problem::Problem& problem);

}  // namespace veil::io
