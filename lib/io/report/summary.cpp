#include "io/report/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "io/report/chart.hpp"
#include "io/report/facts.hpp"
#include "support/text/escape.hpp"

namespace veil::io {
namespace {

constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();
/// A brief table of Booleans fits a terminal of 100 columns and 25 lines.
constexpr ChartLimits brief_table{.min_steps = 0, .max_steps = 24, .max_rows = 16};
constexpr ChartLimits full_table{.min_steps = 0, .max_steps = unlimited, .max_rows = unlimited};
constexpr std::size_t max_brief_tables = 4;

std::string facts_text(const Facts& facts) {
  std::string text = text::one_line(facts.headline) + "\n";
  for (const Fact& fact : facts.details) {
    text += fmt::format("  {:<9} {}\n", fact.topic, text::one_line(fact.text));
  }
  return text;
}

std::string padding(std::size_t width, const std::string& text) {
  std::string blanks(width - text::display_width(text), ' ');
  return blanks;
}

/// A chart as text: a column for each step, and a row for each signal or variable.
class TextChart {
 public:
  explicit TextChart(const Chart& chart) : chart_(chart), widths_(chart.end - chart.begin) {
    Line steps{"", "step"};
    for (std::size_t step = chart.begin; step < chart.end; ++step) {
      steps.cells.push_back(std::to_string(step));
    }
    add(std::move(steps));
    std::string_view group;
    for (const Chart::Row& row : chart.rows) {
      Line line{std::exchange(group, row.group) == row.group ? "" : row.group,
                text::one_line(row.name)};
      for (const Chart::Cell& cell : row.cells) {
        line.cells.push_back(text::one_line(cell.is_masked ? "(" + cell.text + ")" : cell.text));
        has_masks_ = has_masks_ || cell.is_masked;
      }
      add(std::move(line));
    }
  }

  [[nodiscard]] std::string text() const {
    const bool is_whole = chart_.end >= chart_.cycle_end && chart_.begin <= chart_.cycle_begin;
    std::string text;
    for (const Line& line : lines_) {
      text += start_of(line, chart_.end, is_whole) + (is_whole ? " ]" : " ...") +
              (is_whole && &line == &lines_.front() ? " forever\n" : "\n");
    }
    for (const Event& event : chart_.events) {
      const std::size_t column = start_of(lines_.front(), event.step + 1, is_whole).size();
      text += fmt::format("{:>{}} {}\n", "^", column, label_of(event.kind));
    }
    if (has_masks_) text += "  A value in parentheses is masked.\n";
    if (chart_.omitted_rows > 0) {
      text += fmt::format("  --verbose shows {} more.\n", count_of(chart_.omitted_rows, "row"));
    }
    return text;
  }

 private:
  struct Line {
    std::string_view group;
    std::string name;
    std::vector<std::string> cells;
  };

  void add(Line line) {
    name_width_ = std::max(name_width_, text::display_width(line.name));
    for (std::size_t i = 0; i < widths_.size(); ++i) {
      widths_[i] = std::max(widths_[i], text::display_width(line.cells[i]));
    }
    lines_.push_back(std::move(line));
  }

  /// The line up to step `end`.
  [[nodiscard]] std::string start_of(const Line& line, std::size_t end, bool marks_cycle) const {
    std::string text =
        fmt::format("  {:<12}{}{} ", line.group, line.name, padding(name_width_, line.name));
    for (std::size_t step = chart_.begin; step < end; ++step) {
      const std::string& cell = line.cells[step - chart_.begin];
      text += marks_cycle && step == chart_.cycle_begin ? " [ " : " ";
      text += padding(widths_[step - chart_.begin], cell) + cell;
    }
    return text;
  }

  const Chart& chart_;
  std::vector<Line> lines_;
  std::size_t name_width_ = 0;
  std::vector<std::size_t> widths_;
  bool has_masks_ = false;
};

template <class Answer>
std::string summary_with_runs(const problem::Problem& problem, const Answer& answer,
                              Detail detail) {
  const bool is_brief = detail == Detail::brief;
  std::string text = facts_text(facts_of(problem, answer, detail));
  const std::vector<Evidence> runs = evidence_of(problem, answer, detail);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (is_brief && i == max_brief_tables) {
      return text + fmt::format("\n--verbose shows {} more.\n", count_of(runs.size() - i, "run"));
    }
    const Chart chart = chart_of(problem, runs[i], is_brief ? brief_table : full_table);
    text += "\n" + text::one_line(runs[i].claim) + "\n" + TextChart(chart).text();
  }
  return text;
}

}  // namespace

std::string write_summary(const problem::Problem& problem, const problem::Synthesis& synthesis,
                          Detail detail) {
  return summary_with_runs(problem, synthesis, detail);
}

std::string write_summary(const problem::Problem& problem, const problem::MachineCheck& check,
                          Detail detail) {
  return summary_with_runs(problem, check, detail);
}

std::string write_summary(const problem::Problem& problem, const problem::CounterCheck& check,
                          Detail detail) {
  return summary_with_runs(problem, check, detail);
}

std::string write_summary(const problem::Problem& problem, const problem::Replay& replay,
                          Detail detail) {
  return facts_text(facts_of(problem, replay, detail));
}

std::string write_summary_unknown(const std::string& reason) {
  return facts_text({unknown_headline(reason)});
}

}  // namespace veil::io
