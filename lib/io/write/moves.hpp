#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "machine/machine.hpp"
#include "problem/problem.hpp"

namespace veil::io {

/// What a signal is to the observer. A coin is hidden.
enum class Visibility : std::uint8_t { visible, hidden, certificate };
inline constexpr std::array visibilities{Visibility::visible, Visibility::hidden,
                                         Visibility::certificate};
std::string_view name_of(Visibility visibility);

Visibility visibility(const problem::Problem& problem, const ltl::SignalSet& hidden,
                      ltl::Signal signal);

ltl::SignalSet coins_among(const problem::Problem& problem, ltl::SignalSet signals);

/// The value of a signal in any step of an infinite word.
bool holds_at(const ltl::Lasso& word, std::size_t step, ltl::Signal signal);

/// A machine, with the names and roles of its signals that the formats write beside it.
struct MachineView {
  const problem::Problem& problem;
  const machine::Machine& machine;
  const ltl::SignalSet& hidden;
};

/// One edge of a machine.
struct Move {
  dd::Diagram inputs;
  automata::State target;
  /// A function for each output of the machine. It is valid only within `inputs`, and constant
  /// where it can be.
  std::vector<dd::Diagram> outputs;
};

/// Moves whose inputs partition the letters, by ascending target. All their outputs are constant if
/// that takes at most `most` moves; otherwise there is one move for each target.
std::vector<Move> moves(const machine::Machine::State& state, std::size_t most);

}  // namespace veil::io
