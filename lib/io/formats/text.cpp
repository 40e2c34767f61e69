#include "io/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <system_error>

#include "io/formats/foreign_format.hpp"
#include "support/limits/run.hpp"
#include "support/text/scanner.hpp"

namespace veil::io {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void refuse(const Input& input, const std::string& cause) {
  throw text::InputError(cause, {.file = name_of(input)});
}

[[noreturn]] void refuse_size(const Input& input) {
  refuse(input, fmt::format("the file is too large: the limit is {} MiB", max_file_bytes >> 20));
}

[[noreturn]] void refuse_by_errno(const Input& input) {
  const std::string reason = std::generic_category().message(errno);
  runtime::checkpoint();  // An interrupted read is no fault of the file.
  refuse(input, "cannot read the file: " + reason);
}

std::string read_stream(std::FILE* stream, const Input& input) {
  std::string bytes;
  std::array<char, 1 << 14> buffer;
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), stream)) {
    runtime::checkpoint();
    if (bytes.size() + count > max_file_bytes) refuse_size(input);
    bytes.append(buffer.data(), count);
  }
  if (std::ferror(stream) != 0) refuse_by_errno(input);
  return bytes;
}

struct WideEncoding {
  std::string_view mark;
  std::endian order;

  [[nodiscard]] std::size_t width() const { return mark.size(); }
  [[nodiscard]] char32_t unit(std::string_view bytes) const {
    char32_t value = 0;
    for (std::size_t i = 0; i < width(); ++i) {
      const char byte = bytes[order == std::endian::big ? i : width() - 1 - i];
      value = value << 8 | static_cast<unsigned char>(byte);
    }
    return value;
  }
};

/// Tells UTF-16 and UTF-32 by their byte order mark, or else by the zero bytes of a first character
/// in ASCII.
std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  constexpr std::array<WideEncoding, 4> encodings{{{"\xFF\xFE\0\0"sv, std::endian::little},
                                                   {"\0\0\xFE\xFF"sv, std::endian::big},
                                                   {"\xFF\xFE"sv, std::endian::little},
                                                   {"\xFE\xFF"sv, std::endian::big}}};
  for (const WideEncoding& encoding : encodings) {
    if (bytes.starts_with(encoding.mark)) return encoding;
    if (bytes.empty() || bytes.size() % encoding.width() != 0) continue;
    if (const char32_t first = encoding.unit(bytes); first > 0 && first < 0x80) return encoding;
  }
  return std::nullopt;
}

void append_utf8(std::string& text, char32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) code = 0xFFFD;
  const unsigned further = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> leads{0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(leads[further] | code >> (6 * further));
  for (unsigned i = further; i-- > 0;) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

std::string narrow(std::string_view bytes, const WideEncoding& encoding) {
  std::string text;
  const std::size_t width = encoding.width();
  for (; bytes.size() >= width; bytes.remove_prefix(width)) {
    runtime::checkpoint();
    char32_t code = encoding.unit(bytes);
    if (code >> 10 == 0xD800 >> 10 && bytes.size() >= 2 * width) {
      if (const char32_t low = encoding.unit(bytes.substr(width)); low >> 10 == 0xDC00 >> 10) {
        code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
        bytes.remove_prefix(width);
      }
    }
    append_utf8(text, code);
  }
  if (!bytes.empty()) text += text::replacement_character;
  return text;
}

std::string tidy(std::string_view bytes) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  constexpr char dos_end_of_file = '\x1A';
  while (bytes.starts_with(byte_order_mark)) bytes.remove_prefix(byte_order_mark.size());
  if (bytes.ends_with(dos_end_of_file)) bytes.remove_suffix(1);
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    runtime::checkpoint();
    const std::size_t size = text::first_character(bytes).size;
    if (size == 0) {
      text += text::replacement_character;
    } else if (bytes[0] != '\r') {
      text += bytes.substr(0, size);
    } else if (!bytes.starts_with("\r\n")) {
      text += '\n';
    }
    bytes.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return text;
}

Format format_of(const std::string& path, const text::Source& source) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  if (extension == ".json") return Format::json;
  if (extension == ".fsm") return Format::plant;
  if (extension == ".tlsf") return Format::tlsf;
  if (extension == ".hoa" || extension == ".ehoa") return Format::hoa;
  if (extension == ".ltl") return Format::formula_lines;
  text::Scanner in(source, text::Comments::blocks_and_lines);
  if (in.at("{")) return Format::json;
  if (in.at("HOA:")) return Format::hoa;
  return in.accept("INFO") && in.at("{") ? Format::tlsf : Format::formula_lines;
}

}  // namespace

std::string name_of(const Input& input) { return input.path == "-" ? "<stdin>" : input.path; }

std::string read_bytes(const Input& input) {
  if (input.text) {
    if (input.text->size() > max_file_bytes) refuse_size(input);
    return *input.text;
  }
  if (input.path == "-") return read_stream(stdin, input);
  std::error_code no_size;
  const auto size = std::filesystem::file_size(input.path, no_size);
  if (!no_size && size > max_file_bytes) refuse_size(input);
  const auto close = [](std::FILE* stream) { std::fclose(stream); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(input.path.c_str(), "rb"),
                                                         close);
  if (!file) refuse_by_errno(input);
  return read_stream(file.get(), input);
}

text::Source decode(std::string name, std::string_view bytes) {
  const auto wide = wide_encoding(bytes);
  text::Source source(std::move(name), wide ? tidy(narrow(bytes, *wide)) : tidy(bytes));
  if (const std::size_t zero = source.text().find('\0'); zero != std::string_view::npos) {
    source.fail(zero, "this is not a text file: it holds a zero byte");
  }
  return source;
}

text::Source read_text(const Input& input) { return decode(name_of(input), read_bytes(input)); }

Document read_document(const Input& input) {
  const std::string bytes = read_bytes(input);
  try {
    const text::Source source = decode(name_of(input), bytes);
    return {format_of(input.path, source), source, input.path == "-" ? "" : input.path};
  } catch (const text::InputError&) {
    refuse_if_foreign(name_of(input), bytes);
    throw;
  }
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

}  // namespace veil::io
