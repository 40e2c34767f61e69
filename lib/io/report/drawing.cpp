#include "io/report/drawing.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <string_view>

#include "io/write/dot.hpp"
#include "support/os/subprocess.hpp"

namespace veil::io {

std::optional<std::string> draw(const Picture& picture) {
  // Beyond these a drawing is a tangle, and its layout takes seconds.
  constexpr std::size_t max_states = 24;
  constexpr std::size_t max_arrows = 150;
  constexpr std::chrono::seconds patience{3};
  if (picture.states > max_states || picture.arrows.size() > max_arrows) return std::nullopt;
  const auto svg = runtime::subprocess_output({"dot", "-Tsvg"}, write_dot(picture, ""), patience);
  constexpr std::string_view opening = "<svg width=\"";
  const std::size_t start = svg ? svg->find(opening) : std::string::npos;
  if (!svg || start == std::string::npos) return std::nullopt;
  // A drawing shrinks to fit the page while its labels stay legible, and then scrolls.
  constexpr double min_scale = 0.55;
  const double points = std::strtod(svg->c_str() + start + opening.size(), nullptr);
  return fmt::format(R"(<svg style="min-width: {:.0f}pt"{})", min_scale * points,
                     svg->substr(start + std::string_view("<svg").size()));
}

}  // namespace veil::io
