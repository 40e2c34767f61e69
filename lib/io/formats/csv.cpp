#include "io/formats/csv.hpp"

#include <utility>

#include "support/limits/run.hpp"

namespace veil::io {

CsvReader::CsvReader(text::Source source, char separator)
    : source_(std::move(source)), text_(source_.text()), separator_(separator) {}

std::optional<CsvReader::Row> CsvReader::next() {
  while (at_ < text_.size()) {
    runtime::checkpoint();
    Row row{.number = ++row_count_};
    do {
      row.cells.push_back(read_cell());
    } while (at_ < text_.size() && text_[at_++] == separator_);
    while (!row.cells.empty() && row.cells.back().text.empty()) row.cells.pop_back();
    if (!row.cells.empty()) return row;
  }
  return std::nullopt;
}

CsvReader::Cell CsvReader::read_cell() {
  skip_blanks();
  Cell cell{.offset = at_};
  if (text_.substr(at_).starts_with('"')) cell.text = read_quoted();
  for (skip_blanks(); !at_cell_end();) {
    const std::size_t start = at_;
    skip_blanks();
    if (at_cell_end()) break;
    cell.text += text_.substr(start, ++at_ - start);
  }
  return cell;
}

std::string CsvReader::read_quoted() {
  const std::size_t start = at_;
  std::string content;
  while (true) {
    const std::size_t end = text_.find('"', at_ + 1);
    if (end == std::string_view::npos) source_.fail(start, "this quote is never closed");
    content += text_.substr(at_ + 1, end - at_ - 1);
    at_ = end + 1;
    if (!text_.substr(at_).starts_with('"')) return content;
    content += '"';
  }
}

void CsvReader::skip_blanks() {
  while (!at_cell_end()) {
    const text::Character next = text::first_character(text_.substr(at_));
    if (next.size == 0 || !text::is_blank(next.code)) return;
    at_ += next.size;
  }
}

bool CsvReader::at_cell_end() const {
  return at_ == text_.size() || text_[at_] == separator_ || text_[at_] == '\n';
}

}  // namespace veil::io
