#pragma once

#include <string>
#include <vector>

#include "io/write/fields.hpp"
#include "problem/answer.hpp"

namespace veil::io {

/// The inputs, the coins, the outputs and the masks.
std::vector<Field> columns_of(const problem::Problem& problem, const problem::Replay& replay);

/// A row for each step: its number, those columns, and for each secret whether she knows it by
/// then. The step's cost and her posteriors follow, if the replay has them.
std::string write_csv(const problem::Problem& problem, const problem::Replay& replay);

}  // namespace veil::io
