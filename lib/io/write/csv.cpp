#include "io/write/csv.hpp"

#include <string_view>

#include "support/text/escape.hpp"

namespace veil::io {
namespace {

bool is_negative_number(std::string_view cell) {
  return cell.size() > 1 && cell[0] == '-' &&
         cell.find_first_not_of("0123456789.", 1) == std::string_view::npos;
}

bool is_formula(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of(' ');
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(cell[first]) != std::string_view::npos &&
         !is_negative_number(cell);
}

std::string spelled(std::string_view text) {
  std::string cell = text::one_line(text);
  if (is_formula(cell)) cell.insert(0, "'");
  // A semicolon needs quotes too, since in some languages a spreadsheet takes it to start a new
  // cell.
  const bool is_plain = cell.find_first_of(",;\"") == std::string::npos && !cell.starts_with(' ') &&
                        !cell.ends_with(' ');
  if (is_plain) return cell;
  std::string quoted = "\"";
  for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace

std::string csv_row(const std::vector<std::string>& cells) {
  std::string row;
  for (const std::string& cell : cells) {
    if (&cell != &cells.front()) row += ',';
    row += spelled(cell);
  }
  return row + '\n';
}

}  // namespace veil::io
