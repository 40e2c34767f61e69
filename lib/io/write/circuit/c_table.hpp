#pragma once

#include <string>

#include "machine/chance.hpp"
#include "problem/problem.hpp"

namespace veil::io {

/// One C99 file that holds the table and draws its chances exactly, from the caller's random bytes.
std::string write_c(const problem::Problem& problem, const machine::ChanceMachine& table,
                    const ltl::SignalSet& hidden);

}  // namespace veil::io
