#include "support/text/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "support/limits/run.hpp"

namespace veil::text {

Scanner::Scanner(Source source, Comments comments, std::size_t offset)
    : source_(std::move(source)),
      text_(source_.text()),
      comments_(comments),
      offset_(offset),
      last_end_(offset) {
  skip_blanks();
}

bool Scanner::at_line_start() const {
  return text_.substr(last_end_, offset_ - last_end_).find('\n') != std::string_view::npos;
}

std::string_view Scanner::take(std::size_t size) {
  runtime::checkpoint();
  const std::string_view token = text_.substr(offset_, size);
  offset_ += token.size();
  last_end_ = offset_;
  skip_blanks();
  return token;
}

bool Scanner::accept(std::string_view token) {
  if (!at(token)) return false;
  take(token.size());
  return true;
}

void Scanner::expect(std::string_view token) {
  if (!accept(token)) expected(quote(token));
}

std::uint64_t Scanner::number(std::string_view what, std::uint64_t most) {
  if (!at_digit()) expected(what);
  const char* first = rest().data();
  std::uint64_t value = 0;
  const auto [last, error] = std::from_chars(first, first + rest().size(), value);
  if (error != std::errc() || value > most) {
    fail(fmt::format("{} is too large: the limit is {}", what, most));
  }
  take(static_cast<std::size_t>(last - first));
  return value;
}

std::string Scanner::quoted() {
  if (!at("\"")) expected("a string in double quotes");
  const std::string_view text = rest();
  std::string result;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == '"') {
      take(i + 1);
      return result;
    }
    if (text[i] == '\\' && i + 1 < text.size()) ++i;
    result += text[i];
  }
  fail("this quotation mark is never closed");
}

void Scanner::expected(std::string_view what) const {
  fail(fmt::format("expected {}, but found {}", what, describe_next(rest())));
}

void Scanner::skip_blanks() {
  while (true) {
    offset_ += peek_while(is_blank).size();
    // In `a#1`, to take the rest of the line for a comment would be a silent misreading.
    const bool stands_apart = offset_ == 0 || offset_ > last_end_;
    if (at("/*")) {
      skip_block_comment();
    } else if ((at("//") && comments_ != Comments::nested_blocks) ||
               (at("#") && stands_apart && comments_ == Comments::blocks_and_lines)) {
      offset_ = std::min(text_.find('\n', offset_), text_.size());
    } else {
      return;
    }
  }
}

void Scanner::skip_block_comment() {
  const std::size_t start = offset_;
  offset_ += 2;
  for (std::size_t depth = 1; depth > 0;) {
    if (at_end()) source_.fail(start, "this comment is never closed");
    if (at("*/")) {
      --depth;
      offset_ += 2;
    } else if (at("/*") && comments_ != Comments::blocks_and_lines) {
      ++depth;
      offset_ += 2;
    } else {
      ++offset_;
    }
  }
}

}  // namespace veil::text
