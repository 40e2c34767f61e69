#include "io/machine/trace.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "io/formats/cell_values.hpp"
#include "io/formats/csv.hpp"
#include "ltl/parse/vocabulary.hpp"
#include "support/base/sorted.hpp"
#include "support/text/escape.hpp"

namespace veil::io {
namespace {

constexpr std::string_view separators = ",;\t|";
/// Titles and notes above a table are a few lines, and a file without a header may be long.
constexpr std::size_t max_rows_above_header = 50;

/// What `r[0]`, `R_0` and `'r_0` have in common.
std::string loose_form(std::string_view name) {
  std::string form = lower_case(bare_text(text::one_line(name)));
  std::ranges::replace(form, '[', '_');
  std::erase(form, ']');
  return form;
}

/// A row, read as the names of the columns.
class Header {
 public:
  Header(const text::Source& source, CsvReader::Row row, const problem::Problem& problem)
      : source_(source), row_(std::move(row)), is_used_(row_.cells.size()) {
    for (const problem::Declaration& signal : problem.signals) declared_.push_back(signal.name);
    for (const problem::Variable& variable : problem.signals.variables()) {
      declared_.push_back(variable.name);
    }
    declared_ = base::sorted_set(std::move(declared_));
    for (std::size_t i = 0; i < row_.cells.size(); ++i) {
      positions_[loose_form(row_.cells[i].text)].push_back(i);
    }
  }

  [[nodiscard]] std::size_t size() const { return row_.cells.size(); }
  [[nodiscard]] std::size_t row_number() const { return row_.number; }

  /// The columns with that name, or else those that spell it otherwise and name nothing else.
  [[nodiscard]] std::vector<std::size_t> columns_of(const std::string& name) const {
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

  std::optional<std::size_t> take(const std::string& name) {
    const std::vector<std::size_t> columns = columns_of(name);
    if (columns.empty()) return std::nullopt;
    const std::size_t offset = row_.cells[columns.back()].offset;
    if (columns.size() > 1)
      source_.fail(offset, "this is a second column for " + text::quote(name));
    if (is_used_[columns[0]]) source_.fail(offset, "this name fits more than one input");
    is_used_[columns[0]] = true;
    return columns[0];
  }

  [[noreturn]] void refuse_lack(const std::string& name) const {
    std::string cause = "the trace has no column for the input " + text::quote(name);
    if (const std::vector<std::string> others = unknown_names(); !others.empty()) {
      cause += "; the nearest one is " + text::quote(ltl::nearest(name, others));
    }
    source_.fail(row_.cells.front().offset, cause);
  }

  [[nodiscard]] std::vector<std::string> unknown_names() const {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < size(); ++i) {
      const std::string& text = row_.cells[i].text;
      if (!is_used_[i] && !text.empty() && !base::contains(declared_, text)) names.push_back(text);
    }
    return names;
  }

 private:
  text::Source source_;
  CsvReader::Row row_;
  std::vector<bool> is_used_;
  std::vector<std::string> declared_;  ///< a sorted set
  std::map<std::string, std::vector<std::size_t>> positions_;
};

class TraceReader {
 public:
  TraceReader(const text::Source& source, const problem::Problem& problem)
      : problem_(problem), inputs_(fields_of(problem, problem.inputs())), trace_{source} {}

  Trace read(const std::vector<std::string>& coin_names) {
    auto [header, rows] = find_header();
    for (const Field& input : inputs_) take_input(header, input);
    for (std::size_t k = 0; k < coin_names.size(); ++k) take_coin(header, k, coin_names[k]);
    trace_.coins = base::sorted_set(std::move(trace_.coins));
    warn_of(header.unknown_names());
    while (const auto row = rows.next()) add_step(*row, header.size());
    if (header.size() == 1) warn_of_gap(header.row_number());
    return std::move(trace_);
  }

 private:
  /// The separator and the row that give the most inputs a column.
  [[nodiscard]] std::pair<Header, CsvReader> find_header() const {
    std::optional<std::pair<Header, CsvReader>> best;
    std::pair<std::size_t, std::size_t> best_fit;  // the inputs that have a column; all columns
    for (const char separator : separators) {
      CsvReader rows(trace_.source, separator);
      for (auto row = rows.next(); row && row->number <= max_rows_above_header; row = rows.next()) {
        Header header(trace_.source, std::move(*row), problem_);
        const std::pair fit(inputs_in(header), header.size());
        if (!best || (fit > best_fit && fit.first > 0)) {
          best.emplace(std::move(header), rows);
          best_fit = fit;
        }
        if (fit.first == inputs_.size()) break;
      }
    }
    if (!best) trace_.source.fail(0, "the trace is empty: expected a row that names the inputs");
    return std::move(*best);
  }

  [[nodiscard]] bool has_bits(const Header& header, const Field& input) const {
    return std::ranges::none_of(input.bits, [&](ltl::Signal bit) {
      return header.columns_of(problem_.name_of(bit)).empty();
    });
  }

  [[nodiscard]] std::size_t inputs_in(const Header& header) const {
    return std::ranges::count_if(inputs_, [&](const Field& input) {
      return !header.columns_of(input.name).empty() || has_bits(header, input);
    });
  }

  /// A variable may have a column for each bit instead, as in the log of a circuit.
  void take_input(Header& header, const Field& input) {
    if (const auto column = header.take(input.name)) {
      columns_.emplace_back(*column, input);
      return;
    }
    if (!has_bits(header, input)) header.refuse_lack(input.name);
    for (const ltl::Signal bit : input.bits) {
      const std::string name = problem_.name_of(bit);
      columns_.emplace_back(header.take(name).value(), Field{name, {bit}});
    }
  }

  void take_coin(Header& header, std::size_t k, const std::string& name) {
    const auto column = header.take(name);
    if (!column) return;
    trace_.coins.push_back(problem_.signals.coin(k));
    columns_.emplace_back(*column, Field{name, {trace_.coins.back()}});
  }

  void warn_of(std::vector<std::string> names) {
    if (names.empty()) return;
    for (std::string& name : names) name = text::quote(name);
    trace_.warnings.push_back(fmt::format(
        "these columns of the trace name no signal, and are skipped: {}", fmt::join(names, ", ")));
  }

  /// With one column, an empty row may be a step whose value is missing.
  void warn_of_gap(std::size_t header_row) {
    std::size_t expected = header_row + 1;
    for (const auto& step : trace_.steps) {
      if (step.row != expected) {
        trace_.warnings.push_back(fmt::format(
            "row {} of the trace is empty; such rows are skipped, and count as no step", expected));
        return;
      }
      ++expected;
    }
  }

  void add_step(const CsvReader::Row& row, std::size_t width) {
    // A decimal comma without quotes would shift the values to other columns.
    if (row.cells.size() > width) {
      trace_.source.fail(row.cells[width].offset, "this row has more cells than the header");
    }
    ltl::SignalSet letter;
    for (const auto& [column, field] : columns_) {
      const bool is_there = column < row.cells.size();
      const CsvReader::Cell& cell = is_there ? row.cells[column] : row.cells.back();
      const std::uint64_t code =
          code_in_cell({is_there ? cell.text : "", trace_.source, cell.offset}, field);
      for (std::size_t i = 0; i < field.bits.size(); ++i) {
        if ((code >> i & 1) != 0) letter.push_back(field.bits[i]);
      }
    }
    trace_.steps.push_back(
        {base::sorted_set(std::move(letter)), row.cells.front().offset, row.number});
  }

  const problem::Problem& problem_;
  std::vector<Field> inputs_;
  std::vector<std::pair<std::size_t, Field>> columns_;
  Trace trace_;
};

}  // namespace

Trace read_trace(const Input& input, const problem::Problem& problem,
                 const std::vector<std::string>& coin_names) {
  return TraceReader(read_text(input), problem).read(coin_names);
}

}  // namespace veil::io
