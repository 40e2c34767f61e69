#pragma once

#include <functional>

#include "support/dd/diagram.hpp"
#include "support/text/scanner.hpp"

namespace veil::io {

/// Reads HOA's `!`, `&`, `|` and brackets, without recursion, over the atoms that `atom` reads.
dd::Diagram parse_boolean(text::Scanner& in, const std::function<dd::Diagram()>& atom);

}  // namespace veil::io
