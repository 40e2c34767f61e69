#pragma once

#include <optional>
#include <string>

#include "io/write/drawing/picture.hpp"

namespace veil::io {

/// An SVG element, laid out by Graphviz. Nothing if its `dot` is not installed, or the machine is
/// too large for a drawing to help.
std::optional<std::string> draw(const Picture& picture);

}  // namespace veil::io
