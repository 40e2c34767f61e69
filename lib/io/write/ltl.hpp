#pragma once

#include <string>

#include "problem/signals.hpp"

namespace veil::io {

/// The formula in Spot's syntax, with Y, Z, S and T for the past. It must hold no automaton and no
/// quantifier. Throws runtime::TooLarge if the text would take many megabytes, as it may since the
/// syntax cannot share a subformula.
std::string write_ltl(ltl::Formula formula, const problem::SignalTable& signals);

}  // namespace veil::io
