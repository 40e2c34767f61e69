#include "io/machine/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "io/formats/cell_values.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "support/base/sorted.hpp"
#include "support/text/escape.hpp"

namespace veil::io {
namespace {

/// What `r[0]`, `R_0` and `'r_0` have in common. numpy writes `# ` before the first name.
std::string loose_form(std::string_view name) {
  if (name.starts_with("# ")) name.remove_prefix(2);
  std::string form = lower_case(bare_text(text::one_line(name)));
  std::ranges::replace(form, '[', '_');
  std::erase(form, ']');
  return form;
}

}  // namespace

Header::Header(text::Source source, CsvReader::Row row, const problem::Problem& problem,
               std::string_view kind)
    : source_(std::move(source)),
      row_(std::move(row)),
      problem_(&problem),
      kind_(kind),
      is_used_(row_.cells.size()) {
  for (const problem::Declaration& signal : problem.signals) declared_.push_back(signal.name);
  for (const problem::Variable& variable : problem.signals.variables()) {
    declared_.push_back(variable.name);
  }
  declared_ = base::sorted_set(std::move(declared_));
  for (std::size_t i = 0; i < row_.cells.size(); ++i) {
    positions_[loose_form(row_.cells[i].text)].push_back(i);
  }
}

/// The columns with that name, or else those that spell it otherwise and name nothing else.
std::vector<std::size_t> Header::columns_of(const std::string& name) const {
  const auto alike = positions_.find(loose_form(name));
  if (alike == positions_.end()) return {};
  std::vector<std::size_t> exact;
  std::vector<std::size_t> loose;
  for (const std::size_t i : alike->second) {
    const std::string& text = row_.cells[i].text;
    if (text == name) exact.push_back(i);
    if (!base::contains(declared_, text)) loose.push_back(i);
  }
  return exact.empty() ? loose : exact;
}

bool Header::has(const Field& field) const {
  const auto has_column = [&](ltl::Signal bit) {
    return !columns_of(problem_->name_of(bit)).empty();
  };
  return !columns_of(field.name).empty() ||
         (!field.bits.empty() && std::ranges::all_of(field.bits, has_column));
}

std::optional<std::size_t> Header::take(const std::string& name) {
  const std::vector<std::size_t> columns = columns_of(name);
  if (columns.empty()) return std::nullopt;
  const std::size_t offset = row_.cells[columns.back()].offset;
  if (columns.size() > 1) source_.fail(offset, "this is a second column for " + text::quote(name));
  if (is_used_[columns[0]]) source_.fail(offset, "this name fits more than one signal");
  is_used_[columns[0]] = true;
  return columns[0];
}

std::optional<std::size_t> Header::only_column(const std::string& name) const {
  const std::vector<std::size_t> columns = columns_of(name);
  return columns.size() == 1 && !is_used_[columns[0]] ? std::optional(columns[0]) : std::nullopt;
}

Columns Header::take_all(const std::vector<Field>& fields, std::string_view role) {
  Columns columns;
  for (const Field& field : fields) {
    if (!has(field)) {
      std::string cause =
          fmt::format("the {} has no column for the {} {}", kind_, role, text::quote(field.name));
      if (const std::vector<std::string> others = unknown_names(); !others.empty()) {
        cause += "; the nearest one is " + text::quote(ltl::nearest(field.name, others));
      }
      source_.fail(row_.cells.front().offset, cause);
    }
    if (const auto column = take(field.name)) {
      columns.emplace_back(*column, field);
      continue;
    }
    for (const ltl::Signal bit : field.bits) {
      const std::string name = problem_->name_of(bit);
      columns.emplace_back(take(name).value(), Field{name, {bit}});
    }
  }
  return columns;
}

std::vector<std::pair<std::size_t, Word>> Header::free_columns() const {
  std::vector<std::pair<std::size_t, Word>> columns;
  for (std::size_t i = 0; i < size(); ++i) {
    const auto& [text, offset] = row_.cells[i];
    if (!is_used_[i] && !text.empty()) columns.emplace_back(i, Word{text, source_, offset});
  }
  return columns;
}

std::vector<std::string> Header::unknown_names() const {
  std::vector<std::string> names;
  for (const auto& [position, name] : free_columns()) {
    if (!base::contains(declared_, name.text)) names.push_back(name.text);
  }
  return names;
}

std::vector<Word> Header::cells_of(const CsvReader::Row& row) const {
  // A decimal comma without quotes would shift the values to other columns.
  if (row.cells.size() > size()) {
    source_.fail(row.cells[size()].offset, "this row has more cells than the header");
  }
  std::vector<Word> cells(size(), {"", source_, row.cells.back().offset});
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    cells[i] = {row.cells[i].text, source_, row.cells[i].offset};
  }
  return cells;
}

std::pair<Header, CsvReader> find_header(const text::Source& source,
                                         const problem::Problem& problem,
                                         const std::vector<Field>& fields, std::string_view kind) {
  std::optional<std::pair<Header, CsvReader>> best;
  std::pair<std::size_t, std::size_t> best_fit;  // the fields that have a column; all columns
  for (const char separator : csv_separators) {
    CsvReader rows(source, separator);
    for (auto row = rows.next(); row && row->number <= max_rows_above_header; row = rows.next()) {
      Header header(source, std::move(*row), problem, kind);
      const std::size_t found =
          std::ranges::count_if(fields, [&](const Field& field) { return header.has(field); });
      const std::pair fit(found, header.size());
      if (!best || (fit > best_fit && found > 0)) {
        best.emplace(std::move(header), rows);
        best_fit = fit;
      }
      if (found == fields.size()) break;
    }
  }
  if (!best)
    source.fail(0, fmt::format("the {} is empty: expected a row that names the inputs", kind));
  return std::move(*best);
}

ltl::SignalSet signals_in(const Word& cell, const Field& field) {
  const std::uint64_t code = code_in_cell(cell, field);
  ltl::SignalSet signals;
  for (std::size_t i = 0; i < field.bits.size(); ++i) {
    if ((code >> i & 1) != 0) signals.push_back(field.bits[i]);
  }
  return base::sorted_set(std::move(signals));
}

}  // namespace veil::io
