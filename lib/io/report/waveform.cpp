#include "io/report/waveform.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "support/text/escape.hpp"

namespace veil::io {
namespace {

// Lengths in pixels, for the fonts of the style sheet.
constexpr std::size_t min_step_width = 36;
constexpr std::size_t row_height = 26;
constexpr std::size_t pulse_height = 16;
constexpr std::size_t group_gap = 20;
constexpr std::size_t top_margin = 36;
constexpr std::size_t event_height = 16;
constexpr std::size_t character_width = 8;
constexpr std::size_t label_character_width = 7;
/// The column of the signals' names must also fit the names of their groups.
constexpr std::size_t min_name_length = 7;

std::size_t length_of(const std::string& text) { return text::display_width(text::one_line(text)); }

struct Grid {
  explicit Grid(const Chart& chart) : begin(chart.begin) {
    std::size_t longest_name = min_name_length;
    for (const Chart::Row& row : chart.rows) {
      longest_name = std::max(longest_name, length_of(row.name));
      for (const Chart::Cell& cell : row.cells) {
        step_width = std::max(step_width, character_width * (length_of(cell.text) + 1));
      }
    }
    left = character_width * (longest_name + 2);
  }

  [[nodiscard]] std::size_t x(std::size_t step) const { return left + (step - begin) * step_width; }

  std::size_t begin;
  std::size_t left = 0;
  std::size_t step_width = min_step_width;
};

std::string box(std::string_view kind, std::size_t x, std::size_t y, std::size_t width,
                std::size_t height) {
  return fmt::format(R"(<rect class="{}" x="{}" y="{}" width="{}" height="{}"/>)", kind, x, y,
                     width, height);
}

std::string shading(const Grid& grid, std::size_t baseline, const Chart::Row& row) {
  constexpr std::size_t margin = (row_height - pulse_height) / 2;
  std::string shapes;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::size_t x = grid.x(grid.begin + i);
    const std::size_t top = baseline - pulse_height;
    if (row.cells[i].is_masked)
      shapes += box("masked", x, top - margin, grid.step_width, row_height);
    if (row.cells[i].differs) shapes += box("differs", x, top, grid.step_width, pulse_height);
  }
  return shapes;
}

std::string boolean_trace(const Grid& grid, std::size_t baseline, const Chart::Row& row) {
  std::string shapes;
  std::string path;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::size_t x = grid.x(grid.begin + i);
    const bool value = row.cells[i].text == "1";
    if (value) shapes += box("high", x, baseline - pulse_height, grid.step_width, pulse_height);
    path += fmt::format("{}{},{}h{}", i == 0 ? 'M' : 'L', x, baseline - (value ? pulse_height : 0),
                        grid.step_width);
  }
  return shapes + fmt::format(R"(<path class="trace" d="{}"/>)", path);
}

/// One band for each stretch of steps with the same value and shading.
std::string value_trace(const Grid& grid, std::size_t baseline, const Chart::Row& row) {
  std::string shapes;
  for (std::size_t first = 0, last = 0; first < row.cells.size(); first = last) {
    const std::string& value = row.cells[first].text;
    while (last < row.cells.size() && row.cells[last] == row.cells[first]) ++last;
    const std::size_t x = grid.x(grid.begin + first);
    shapes += box("band", x + 1, baseline - pulse_height, (last - first) * grid.step_width - 2,
                  pulse_height);
    shapes += fmt::format(R"(<text x="{}" y="{}">{}</text>)", x + character_width / 2 + 1,
                          baseline - 4, text::as_markup(value));
  }
  return shapes;
}

bool shows_cycle(const Chart& chart) {
  return chart.begin <= chart.cycle_begin && chart.cycle_end <= chart.end;
}

std::string background(const Grid& grid, const Chart& chart, std::size_t height) {
  std::string shapes;
  if (shows_cycle(chart)) {
    const std::size_t x = grid.x(chart.cycle_begin);
    shapes = box("cycle", x, 0, grid.x(chart.cycle_end) - x, height) +
             fmt::format(R"(<text class="note" x="{}" y="13">repeats</text>)", x + 1);
  }
  for (std::size_t step = chart.begin; step < chart.end; ++step) {
    shapes += fmt::format(
        R"(<path class="tick" d="M{},20V{}"/><text class="note" x="{}" y="31">{}</text>)",
        grid.x(step), height, grid.x(step) + 4, step);
  }
  return shapes + "\n";
}

std::string_view class_of(Event::Kind kind) {
  return kind == Event::Kind::learns || kind == Event::Kind::violation ? "event" : "subject";
}

template <class Predicate>
bool has_cell(const Chart& chart, const Predicate& predicate) {
  return std::ranges::any_of(
      chart.rows, [&](const Chart::Row& row) { return std::ranges::any_of(row.cells, predicate); });
}

}  // namespace

std::string draw_waveform(const Chart& chart) {
  const Grid grid(chart);
  std::string rows;
  std::string_view group;
  std::size_t y = top_margin - group_gap;
  for (const Chart::Row& row : chart.rows) {
    if (std::exchange(group, row.group) != row.group) {
      y += group_gap;
      rows += fmt::format(R"(<text class="note" y="{}">{}</text>)", y + 4, group);
    }
    y += row_height;
    rows += fmt::format(R"(<g class="{}"><text x="8" y="{}">{}</text>{}{}</g>)"
                        "\n",
                        group, y - 3, text::as_markup(row.name), shading(grid, y, row),
                        row.is_boolean ? boolean_trace(grid, y, row) : value_trace(grid, y, row));
  }
  y = std::max(y, top_margin) + row_height - pulse_height;
  const std::string behind = background(grid, chart, y);

  // Later events are labelled first, so that no line crosses a label.
  std::vector<Event> events = chart.events;
  std::ranges::stable_sort(events, std::ranges::greater(), &Event::step);
  std::size_t width = grid.x(chart.end) + character_width * 2;
  for (const Event& event : events) {
    const std::size_t x = grid.x(event.step) + 2;  // clear of the step's value
    const std::string label = fmt::format("step {}: {}", event.step, label_of(event.kind));
    y += event_height;
    rows += fmt::format(R"(<g class="{}"><path d="M{},{}V{}"/><text x="{}" y="{}">{}</text></g>)",
                        class_of(event.kind), x, top_margin, y, x + 4, y, label);
    width = std::max(width, x + label_character_width * (label.size() + 1));
  }
  return fmt::format(
      R"(<svg class="wave" role="img" aria-label="A run" width="{}" height="{}">{}{}</svg>)"
      "\n",
      width, y + 4, behind, rows);
}

std::string waveform_legend(const Chart& chart) {
  std::string items;
  const auto add = [&](std::string_view kind, std::string_view meaning) {
    items += fmt::format(R"(<li><span class="key {}"></span>{}</li>)", kind, meaning);
  };
  const auto has_group = [&](std::string_view group) {
    return std::ranges::count(chart.rows, group, &Chart::Row::group) > 0;
  };
  if (std::ranges::any_of(chart.rows, &Chart::Row::is_boolean)) add("key-high", "true");
  if (has_group("hidden")) add("key-high hidden", "she never sees it");
  if (has_group("certificate")) add("key-high certificate", "part of a certificate");
  if (has_cell(chart, &Chart::Cell::is_masked)) add("key-masked", "masked in this step");
  if (has_cell(chart, &Chart::Cell::differs)) add("key-differs", "the two runs differ");
  if (shows_cycle(chart)) add("key-cycle", "these steps repeat forever");
  for (const Event& event : chart.events) {
    add(fmt::format("key-line {}", class_of(event.kind)),
        event.kind == Event::Kind::learns || event.kind == Event::Kind::violation
            ? fmt::format("where {}", label_of(event.kind))
            : "the step that the secret is about");
  }
  if (!shows_cycle(chart) || chart.begin > 0) {
    items += fmt::format("<li>only steps {} to {} are shown</li>", chart.begin, chart.end - 1);
  }
  if (chart.omitted_rows > 0) {
    items += fmt::format("<li>{} not shown</li>", count_of(chart.omitted_rows, "further row"));
  }
  return "<ul class=\"legend\">" + items + "</ul>\n";
}

}  // namespace veil::io
