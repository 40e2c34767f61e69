#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "support/text/source.hpp"

namespace veil::io {

inline constexpr std::string_view csv_separators = ",;\t|";
/// Titles and notes above a table are a few lines, and a file without a header may be long.
inline constexpr std::size_t max_rows_above_header = 50;

/// The rows of a table in CSV, one at a time. Cells may be in double quotes, within which a quote
/// is doubled, and lose the blanks around them.
class CsvReader {
 public:
  struct Cell {
    std::string text;
    std::size_t offset;
  };
  struct Row {
    std::vector<Cell> cells;  ///< without the empty ones at the end; not empty
    std::size_t number;       ///< from 1, as a spreadsheet counts
  };

  CsvReader(text::Source source, char separator);

  /// The next row that holds anything.
  std::optional<Row> next();

 private:
  Cell read_cell();
  std::string read_quoted();
  void skip_blanks();
  [[nodiscard]] bool at_cell_end() const;

  text::Source source_;
  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
  std::size_t row_count_ = 0;
};

}  // namespace veil::io
