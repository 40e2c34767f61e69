#pragma once

#include "io/problem/statement.hpp"

namespace veil::io {

/// A problem in JSON, with the files that it names; one with the key `guarantees` is BoSy's. A
/// plant is a problem too, and any other document is a specification alone.
Statement statement_of(const Document& document);

}  // namespace veil::io
