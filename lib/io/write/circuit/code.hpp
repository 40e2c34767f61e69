#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "machine/controller.hpp"
#include "problem/answer.hpp"

/// A machine as a program that meets the real world, and so has a guard (guard/guard.hpp).
namespace veil::io {

struct Code {
  std::string text;
  std::optional<problem::Vigilance> vigilance;  ///< absent if it has no guard
  std::optional<std::size_t> bytes;             ///< of C, an estimate for a build with -Os
};

/// One C99 file that includes nothing, with a struct each for the state, the inputs and the
/// outputs, in which a variable is one member. A machine with chances draws them exactly, from the
/// caller's random bytes.
Code write_c(const problem::Problem& problem, const machine::Controller& controller,
             const ltl::SignalSet& hidden);

/// A synthesizable Verilog-2001 module `controller` with a clock and a synchronous reset. With a
/// guard it only wraps the module `guarded_controller`, which has one more output.
Code write_verilog(const problem::Problem& problem, const machine::Controller& controller,
                   const ltl::SignalSet& hidden);

}  // namespace veil::io
