#pragma once

#include "io/problem/statement.hpp"

namespace veil::io {

/// A problem in JSON, with the files that it names. One with the key `guarantees` is BoSy's.
Statement read_problem_file(const Document& file);

}  // namespace veil::io
