#include "io/machine/trace.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "io/machine/header.hpp"
#include "machine/chance.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

void warn_of_skipped(std::vector<std::string> names, Trace& trace) {
  if (names.empty()) return;
  for (std::string& name : names) name = text::quote(name);
  trace.warnings.push_back(fmt::format(
      "these columns of the trace name no signal, and are skipped: {}", fmt::join(names, ", ")));
}

/// With one column, an empty row may be a step whose value is missing.
void warn_of_gap(std::size_t header_row, Trace& trace) {
  std::size_t expected = header_row + 1;
  for (const auto& step : trace.steps) {
    if (step.row != expected) {
      trace.warnings.push_back(fmt::format(
          "row {} of the trace is empty; such rows are skipped, and count as no step", expected));
      return;
    }
    ++expected;
  }
}

/// A log's own outputs only serve for a warning, so a cell that cannot be read says nothing.
dd::Cube logged_outputs(const Columns& columns, const std::vector<Word>& cells) {
  dd::Cube values;
  for (const auto& [column, field] : columns) {
    try {
      const dd::Cube value = dd::cube_of(field.bits, signals_in(cells[column], field));
      values.insert(values.end(), value.begin(), value.end());
    } catch (const text::InputError&) {
      continue;
    }
  }
  return values;
}

}  // namespace

Trace read_trace(const Input& input, const problem::Problem& problem,
                 const std::vector<std::string>& coin_names) {
  Trace trace{read_text(input)};
  const std::vector<Field> inputs = fields_of(problem, problem.inputs());
  auto [header, rows] = find_header(trace.source, problem, inputs, "trace");
  Columns columns = header.take_all(inputs, "input");
  for (std::size_t k = 0; k < coin_names.size(); ++k) {
    const auto column = header.take(coin_names[k]);
    if (!column) continue;
    trace.coins.push_back(problem.signals.coin(k));
    columns.emplace_back(*column, Field{coin_names[k], {trace.coins.back()}});
  }
  trace.coins = base::sorted_set(std::move(trace.coins));
  warn_of_skipped(header.unknown_names(), trace);
  Columns outputs;
  for (const Field& field : fields_of(problem, problem.controlled())) {
    if (const auto column = header.only_column(field.name)) outputs.emplace_back(*column, field);
  }

  while (const auto row = rows.next()) {
    const std::vector<Word> cells = header.cells_of(*row);
    Trace::Step step{{}, row->cells.front().offset, row->number, logged_outputs(outputs, cells)};
    for (const auto& [column, field] : columns) {
      step.letter = base::set_union(step.letter, signals_in(cells[column], field));
    }
    trace.steps.push_back(std::move(step));
  }
  if (header.size() == 1) warn_of_gap(header.row_number(), trace);
  return trace;
}

}  // namespace veil::io
