#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "io/formats/cell_values.hpp"
#include "io/formats/csv.hpp"
#include "io/formats/foreign_format.hpp"
#include "io/formats/graph.hpp"
#include "support/base/numbering.hpp"

namespace veil::io {
namespace {

struct Layout {
  CsvReader rows;
  std::size_t width;
  std::map<std::string, std::size_t> columns;
};

Layout find_layout(const text::Source& source) {
  for (const char separator : csv_separators) {
    CsvReader rows(source, separator);
    for (auto row = rows.next(); row && row->number <= max_rows_above_header; row = rows.next()) {
      std::map<std::string, std::size_t> columns;
      std::optional<std::size_t> repeated;
      for (std::size_t i = 0; i < row->cells.size(); ++i) {
        const std::string name = lower_case(bare_text(row->cells[i].text));
        const bool is_read = name == "from" || name == "to" || name == "weight";
        if (is_read && !columns.emplace(name, i).second) repeated = row->cells[i].offset;
      }
      if (!columns.contains("from") || !columns.contains("to")) continue;
      if (repeated) source.fail(*repeated, "this is a second column of that name");
      return {rows, row->cells.size(), columns};
    }
  }
  refuse_if_foreign(source.name(), source.text(),
                    "a graph must be a list of edges in CSV, or a plant in .fsm");
  source.fail(0, "expected a list of edges: a header with the columns 'from' and 'to'");
}

numbers::Rational weight_in(const Word& cell) {
  if (cell.text.empty()) return 1;
  const std::string_view number = bare_text(cell.text);
  const std::size_t comma = number.find(',');
  if (comma >= 1 && comma <= 3 && number.size() == comma + 4 && number.front() != '0' &&
      number.back() != '%') {
    cell.fail(text::quote(cell.text) +
              " may be thousands or a fraction: write it with digits alone, or with a point");
  }
  const auto weight = fraction_in(cell.text);
  if (!weight || weight->sign() <= 0)
    cell.fail("a weight must be a positive number, not " + text::quote(cell.text));
  return *weight;
}

}  // namespace

Graph parse_edge_list(const text::Source& source) {
  Layout layout = find_layout(source);
  Graph graph{.start = {0}};
  base::Numbering<std::string> numbers;
  const auto node_in = [&](Word cell) {
    cell.text = bare_text(cell.text);
    if (cell.text.empty()) cell.fail("this row lacks a node");
    if (cell.text.find(text::replacement_character) != std::string::npos) {
      cell.fail("this name is not in Unicode: save the file as UTF-8");
    }
    const std::uint32_t number = numbers(cell.text);
    if (number == graph.nodes.size()) graph.nodes.push_back(std::move(cell));
    return number;
  };
  while (auto row = layout.rows.next()) {
    if (row->cells.size() > layout.width) {
      source.fail(row->cells[layout.width].offset, "this row has more cells than the header");
    }
    row->cells.resize(layout.width + 1, {"", row->cells.back().offset});
    const auto cell = [&](const char* name) {
      const auto column = layout.columns.find(name);
      const CsvReader::Cell& found =
          row->cells[column != layout.columns.end() ? column->second : layout.width];
      return Word{found.text, source, found.offset};
    };
    graph.edges.push_back({node_in(cell("from")), node_in(cell("to")), weight_in(cell("weight"))});
  }
  if (graph.edges.empty()) source.fail(source.text().size(), "the list has no edges");
  return graph;
}

}  // namespace veil::io
