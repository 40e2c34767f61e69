#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "machine/circuit.hpp"

/// Decides with a SAT solver, and without any diagram, whether a circuit can raise an alarm. Such a
/// circuit has two outputs. A run counts only while the first holds, and it fails in a step in
/// which the second holds too.
namespace veil::check {

inline constexpr std::size_t allowed_output = 0;
inline constexpr std::size_t alarm_output = 1;

/// The values of a circuit's inputs, step by step.
using Stimuli = std::vector<std::vector<bool>>;

/// A shortest failing run, by bounded model checking. If there is none, it searches until
/// its task is stopped.
Stimuli shortest_failure(const machine::Circuit& circuit);

/// A failing run, or nothing once an inductive invariant proves that there is none. This is
/// property-directed reachability, also called IC3.
std::optional<Stimuli> failure_by_induction(const machine::Circuit& circuit);

/// A circuit with the same inputs and the same failing runs. It has one latch for each group that
/// induction proves to be always equal, and none for those that stay false.
machine::Circuit merge_equal_latches(const machine::Circuit& circuit);

}  // namespace veil::check
