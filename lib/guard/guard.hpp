#pragma once

#include <optional>

#include "machine/symbolic.hpp"
#include "problem/answer.hpp"

/// What runs beside a controller in the real world, which may break the assumptions.
namespace veil::guard {

/// A guard reads the inputs and the outputs that a controller
/// proposes, and passes the proposal on while the assumptions hold. Once they are broken, it
/// replaces each proposal that would not keep the specification's invariants or lead back to them.
/// It depends on the problem alone, so it serves every controller.
struct Guard {
  /// Its inputs are `read`, and then whether the assumptions were broken before this step. Its
  /// outputs are the final values of `corrected`, and then whether they are broken now.
  machine::SymbolicMachine machine;
  ltl::SignalSet read;
  ltl::SignalSet corrected;  ///< a subset of `read`
  problem::Vigilance vigilance;
};

/// Whether the guard's caller has made sure that each input variable is in its range.
enum class Inputs : bool { in_range, any_bits };

/// Absent if the guard would never notice anything. Where the whole guard takes too long to build,
/// the result does less, and its `vigilance` says so.
std::optional<Guard> guard_of(const problem::Problem& problem, Inputs inputs);

/// The same for a machine that may be a counter-strategy, which has no guard.
std::optional<Guard> guard_for(const problem::Problem& problem,
                               const machine::Controller& controller, Inputs inputs);

}  // namespace veil::guard
