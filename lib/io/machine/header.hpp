#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/formats/csv.hpp"
#include "io/formats/text.hpp"
#include "io/write/fields.hpp"

namespace veil::io {

/// Fields, each with the position of its column.
using Columns = std::vector<std::pair<std::size_t, Field>>;

/// A row of a CSV file, read as the names of the columns.
class Header {
 public:
  /// `kind` is what messages call the file. The problem must outlive the header.
  Header(text::Source source, CsvReader::Row row, const problem::Problem& problem,
         std::string_view kind);

  [[nodiscard]] std::size_t size() const { return row_.cells.size(); }
  [[nodiscard]] std::size_t row_number() const { return row_.number; }
  /// The field has a column, or one for each of its bits as in the log of a circuit.
  [[nodiscard]] bool has(const Field& field) const;

  /// The column of that name, which is then used up.
  std::optional<std::size_t> take(const std::string& name);
  /// The column of that name, if there is just one. It stays free.
  [[nodiscard]] std::optional<std::size_t> only_column(const std::string& name) const;
  /// Refuses a field without a column, and calls it by its `role` then.
  Columns take_all(const std::vector<Field>& fields, std::string_view role);
  /// The position and the name of each column that has a name and is not taken.
  [[nodiscard]] std::vector<std::pair<std::size_t, Word>> free_columns() const;
  /// Of the columns that are not taken and name no signal.
  [[nodiscard]] std::vector<std::string> unknown_names() const;

  /// A cell for each column. Refuses a row that has more.
  [[nodiscard]] std::vector<Word> cells_of(const CsvReader::Row& row) const;

 private:
  [[nodiscard]] std::vector<std::size_t> columns_of(const std::string& name) const;

  text::Source source_;
  CsvReader::Row row_;
  const problem::Problem* problem_;
  std::string_view kind_;
  std::vector<bool> is_used_;
  std::vector<std::string> declared_;  ///< a sorted set
  std::map<std::string, std::vector<std::size_t>> positions_;
};

/// The separator and the row that give the most of the fields a column, and the rows after it.
std::pair<Header, CsvReader> find_header(const text::Source& source,
                                         const problem::Problem& problem,
                                         const std::vector<Field>& fields, std::string_view kind);

/// The bits of the field that are true for the value in a cell.
ltl::SignalSet signals_in(const Word& cell, const Field& field);

}  // namespace veil::io
