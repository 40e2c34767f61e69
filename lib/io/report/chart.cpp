#include "io/report/chart.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "io/write/fields.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using problem::Problem;
using problem::Role;

constexpr std::array<std::string_view, 5> groups{"inputs", "outputs", "visible", "hidden",
                                                 "certificate"};

std::string_view group_of(const Problem& problem, const Evidence& evidence, ltl::Signal signal) {
  const Role role = problem.signals.role_of(signal);
  if (role == Role::certificate) return "certificate";
  if (!evidence.hidden) return role == Role::input ? "inputs" : "outputs";
  return base::contains(*evidence.hidden, signal) ? "hidden" : "visible";
}

/// Chooses the steps to show. The cycle of the run is moved on until no event lies beyond it.
Chart frame_of(const Evidence& evidence, const ChartLimits& limits) {
  const ltl::Lasso& word = evidence.computation;
  std::size_t after_events = 0;
  for (const Event& event : evidence.events) after_events = std::max(after_events, event.step + 1);
  std::size_t cycle_end = std::max(word.prefix.size() + word.cycle.size(), after_events);
  std::size_t end =
      std::min(std::max(cycle_end, limits.min_steps), std::max(limits.max_steps, after_events));
  // A run that was cut short is drawn as one whose cycle lies beyond the chart.
  if (word.cycle.empty()) {
    end = std::min(end, word.prefix.size());
    cycle_end = end + 1;
  }
  Chart chart{end - std::min(end, limits.max_steps), end, cycle_end - word.cycle.size(), cycle_end};
  std::ranges::copy_if(evidence.events, std::back_inserter(chart.events),
                       [&](const Event& event) { return event.step >= chart.begin; });
  return chart;
}

Chart::Row row_of(const Problem& problem, const Evidence& evidence, const Chart& chart,
                  const Field& field, const ltl::Lasso* other) {
  const ltl::Signal signal = field.bits.front();
  const auto mask = std::ranges::find_if(problem.masks, [&](const problem::Mask& candidate) {
    return base::contains(candidate.covers, signal);
  });
  Chart::Row row{group_of(problem, evidence, signal), field.name, field.variable == nullptr};
  for (std::size_t step = chart.begin; step < chart.end; ++step) {
    const ltl::SignalSet& letter = letter_at(evidence.computation, step);
    std::string text = field.text_in(letter);
    const bool differs = other != nullptr && text != field.text_in(letter_at(*other, step));
    row.cells.push_back({std::move(text),
                         mask != problem.masks.end() && base::contains(letter, mask->signal),
                         differs});
  }
  return row;
}

Chart::Row costs_of(const problem::RunningCost& cost, const ltl::Lasso& run, const Chart& chart) {
  std::vector<ltl::SignalSet> steps;
  steps.reserve(chart.end);
  for (std::size_t step = 0; step < chart.end; ++step) steps.push_back(letter_at(run, step));
  const std::vector<numbers::Rational> costs = cost.along(steps);
  Chart::Row row{"cost", "step cost", false};
  for (std::size_t step = chart.begin; step < chart.end; ++step) {
    row.cells.push_back({costs[step].text()});
  }
  return row;
}

/// Which rows a chart keeps first: those of its subject, then those in which something happens.
int rank_of(const Chart::Row& row, bool is_subject) {
  const bool is_idle = std::ranges::all_of(row.cells, [&](const Chart::Cell& cell) {
    return cell.text == "0" && !cell.differs && !cell.is_masked;
  });
  return (is_subject ? 0 : 2) + (is_idle ? 1 : 0);
}

}  // namespace

Chart chart_of(const Problem& problem, const Evidence& evidence, const ChartLimits& limits,
               const ltl::Lasso* other) {
  Chart chart = frame_of(evidence, limits);
  std::vector<Chart::Row> rows;
  std::vector<std::pair<int, std::size_t>> ranks;
  for (const Field& field : fields_of(problem, evidence.signals)) {
    rows.push_back(row_of(problem, evidence, chart, field, other));
    const bool is_subject = std::ranges::any_of(
        field.bits, [&](ltl::Signal bit) { return base::contains(evidence.subject, bit); });
    ranks.emplace_back(rank_of(rows.back(), is_subject), ranks.size());
  }
  std::ranges::sort(ranks);
  ranks.resize(std::min(ranks.size(), limits.max_rows));
  std::ranges::sort(ranks, {}, &std::pair<int, std::size_t>::second);
  chart.omitted_rows = rows.size() - ranks.size();
  for (const std::string_view group : groups) {
    for (const auto& [rank, index] : ranks) {
      if (rows[index].group == group) chart.rows.push_back(rows[index]);
    }
  }
  if (problem.running_cost && !problem.running_cost->summands.empty()) {
    chart.rows.push_back(costs_of(*problem.running_cost, evidence.computation, chart));
  }
  return chart;
}

}  // namespace veil::io
