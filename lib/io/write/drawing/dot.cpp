#include "io/write/drawing/dot.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/base/sorted.hpp"
#include "support/text/escape.hpp"

namespace veil::io {
namespace {

std::string styled(const Picture::Span& span) {
  // Graphviz refuses a token of 16 kB. A line feed ends a token and is not drawn, so long labels
  // get one after this many bytes.
  constexpr std::size_t max_token_bytes = 1'000;
  std::string text;
  for (std::string_view rest = span.text; !rest.empty();) {
    std::size_t size = std::min(rest.size(), max_token_bytes);
    while (size < rest.size() && (rest[size] & 0xC0) == 0x80) ++size;  // the rest of a character
    text += text::as_markup(rest.substr(0, size)) + (size < rest.size() ? "\n" : "");
    rest.remove_prefix(size);
  }
  if (span.visibility == Visibility::visible) return text;
  return span.visibility == Visibility::hidden
             ? fmt::format("<font color=\"#b3261e\"><u>{}</u></font>", text)
             : fmt::format("<font color=\"#1a56b0\"><i>{}</i></font>", text);
}

std::string legend(const problem::Problem& problem, const machine::Controller& controller,
                   const ltl::SignalSet& hidden) {
  const ltl::SignalSet signals = base::set_union(controller.inputs(), controller.outputs());
  const bool sets_inputs = !base::set_intersection(controller.outputs(), problem.inputs()).empty();
  std::string text =
      sets_inputs ? "the system's outputs / the environment's inputs" : "inputs / outputs";
  for (const Visibility kind : {Visibility::hidden, Visibility::certificate}) {
    const auto is_of_kind = [&](ltl::Signal s) { return visibility(problem, hidden, s) == kind; };
    if (std::ranges::any_of(signals, is_of_kind)) {
      text += "; " + styled({std::string(name_of(kind)), kind});
    }
  }
  return problem.name.empty() ? text : styled({problem.name}) + "<br/>" + text;
}

}  // namespace

std::string write_dot(const problem::Problem& problem, const machine::Controller& controller,
                      const ltl::SignalSet& hidden) {
  return write_dot(picture_of(problem, controller, hidden, controller.size()),
                   legend(problem, controller, hidden), Direction::rightwards);
}

std::string write_dot(const Picture& picture, const std::string& caption, Direction direction) {
  std::string text = fmt::format(
      "digraph controller {{\n"
      "  graph [rankdir={}, fontname=Helvetica, label=<{}>]\n"
      "  node [shape=circle, fontname=Helvetica]\n"
      "  edge [fontname=Helvetica, fontsize=11]\n"
      "  start [shape=point, style=invis]\n"
      "  start -> {}\n",
      direction == Direction::rightwards ? "LR" : "TB", caption, picture.initial);
  for (const Picture::Arrow& arrow : picture.arrows) {
    std::string label;
    for (const Picture::Line& line : arrow.lines) {
      if (!label.empty()) label += "<br/>\n";
      for (const Picture::Span& span : line.joined()) {
        constexpr std::size_t max_line_bytes = 4'000;
        if (label.size() - (label.rfind('\n') + 1) > max_line_bytes) label += '\n';
        label += styled(span);
      }
    }
    text += fmt::format("  {} -> {} [label=<{}>]\n", arrow.source, arrow.target, label);
  }
  return text + "}\n";
}

}  // namespace veil::io
