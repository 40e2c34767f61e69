#include "io/report/drawing.hpp"

#include <cstdlib>
#include <string_view>

#include "io/write/drawing/dot.hpp"
#include "support/os/subprocess.hpp"

namespace veil::io {

namespace {

/// A drawing shrinks to the page's width, and at this scale its labels are just legible.
constexpr double least_scale = 0.55;
constexpr double page_points = 840;

/// The graph as Graphviz lays it out. Absent if Graphviz fails, or if the drawing would be too wide
/// for the page.
std::optional<std::string> laid_out(const std::string& graph) {
  constexpr std::chrono::seconds patience{3};
  constexpr std::string_view opening = "<svg width=\"";
  const auto svg = runtime::subprocess_output({"dot", "-Tsvg"}, graph, patience);
  const std::size_t start = svg ? svg->find(opening) : std::string::npos;
  if (!svg || start == std::string::npos) return std::nullopt;
  const double points = std::strtod(svg->c_str() + start + opening.size(), nullptr);
  return least_scale * points <= page_points ? std::optional(svg->substr(start)) : std::nullopt;
}

}  // namespace

std::optional<std::string> draw(const Picture& picture) {
  // A machine with more states or arrows is a tangle when drawn, and its layout takes seconds.
  constexpr std::size_t max_states = 24;
  constexpr std::size_t max_arrows = 150;
  if (picture.states > max_states || picture.arrows.size() > max_arrows) return std::nullopt;
  if (auto across = laid_out(write_dot(picture, "", Direction::rightwards))) return across;
  return laid_out(write_dot(picture, "", Direction::downwards));
}

}  // namespace veil::io
