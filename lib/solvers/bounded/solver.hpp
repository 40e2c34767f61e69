#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "machine/machine.hpp"
#include "problem/problem.hpp"
#include "problem/query.hpp"

/// Synthesis within a number of states, by SAT.
namespace veil::bounded {

enum class Counting : std::uint8_t {
  /// As in the paper: all edges into a state have the same outputs, certificates aside. To minimize
  /// such a machine as a Mealy machine would break that shape.
  labelled,
  mealy,
};

enum class Route : std::uint8_t {
  exact,      ///< decides every instance
  safraless,  ///< without Safra's construction: whole-run secrets go by witnesses, which may fail
};

struct SizeOptions {
  /// At least 1. Absent: the bound rises until there is an answer or the task is stopped.
  std::optional<std::uint32_t> max_states;
  Counting counting = Counting::labelled;
  problem::Privacy privacy = problem::Privacy::plain;
  Route route = Route::exact;
};

/// Makes a solver for machines of any size.
using Pipeline = std::function<problem::Solver(const problem::Problem&)>;

/// A solver for which realizable means by a machine within the bound, and unrealizable that there
/// is no such machine. `unbounded`, if given, runs beside it to refute all sizes at once.
///
/// Against an observer who knows the transducer it is exact on both routes, and tries coins if the
/// problem allows them. Certified privacy is not defined there: that is a text::InputError.
problem::Solver make_solver(const problem::Problem& problem, const SizeOptions& options,
                            const Pipeline& unbounded = {});

struct Smallest {
  machine::Machine machine;
  /// It is proved that no machine with fewer states works, and this one has the counted shape.
  bool proved = false;
};

/// A machine of the least size that keeps all secrets with `hidden` hidden, within the problem's
/// budget, given one that works, from any solver. If the task is stopped, it returns the best that
/// it has rather than throw.
Smallest smallest(const problem::Problem& problem, const SizeOptions& options,
                  const ltl::SignalSet& hidden, machine::Machine known);

}  // namespace veil::bounded
