#pragma once

#include <vector>

#include "ltl/formula/formula.hpp"

namespace veil::ltl {

/// A variable order for the formula's labels, in which signals that occur together are close.
std::vector<Signal> signal_order(Formula formula);
std::vector<Signal> signal_order(const std::vector<Formula>& formulas);

}  // namespace veil::ltl
