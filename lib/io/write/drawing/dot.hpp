#pragma once

#include <string>

#include "io/write/drawing/picture.hpp"

namespace veil::io {

/// The way in which a drawing leads away from the initial state.
enum class Direction : bool { rightwards, downwards };

/// A listed machine for Graphviz. Hidden signals and coins are red and underlined, certificates
/// blue and italic.
std::string write_dot(const problem::Problem& problem, const machine::Controller& controller,
                      const ltl::SignalSet& hidden);
/// Draws a picture. `caption` is in Graphviz's markup, and is not escaped.
std::string write_dot(const Picture& picture, const std::string& caption, Direction direction);

}  // namespace veil::io
