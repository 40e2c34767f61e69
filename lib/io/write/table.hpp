#pragma once

#include <string>

#include "machine/controller.hpp"
#include "problem/problem.hpp"

namespace veil::io {

/// The name of the column `state`, `chance` or `next`. It gains a `_` while a signal has it.
std::string table_column(const problem::Problem& problem, std::string name);

/// A machine as CSV, with a row for each move and its chance. Coins appear as chances. The machine
/// must be listed, and deterministic unless it has chances.
std::string write_table(const problem::Problem& problem, const machine::Controller& controller);

}  // namespace veil::io
