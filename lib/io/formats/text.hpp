#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/text/source.hpp"

/// The one place where bytes become text.
namespace veil::io {

inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20;

/// A text to read: a file, standard input, or a string.
struct Input {
  /// The path, or "-" for standard input. Its extension tells the format; if it does not, the text
  /// does. With `text`, it only names the text in messages and anchors the paths within it.
  std::string path;
  std::optional<std::string> text;  ///< if present, no file is opened
};

/// A name or value, and where the user wrote it.
struct Word {
  std::string text;
  text::Source source;
  std::size_t offset = 0;

  [[noreturn]] void fail(const std::string& cause) const { source.fail(offset, cause); }
};
using Words = std::vector<Word>;

inline Word word_of(const text::Source& whole) { return {std::string(whole.text()), whole}; }

/// What messages call the input.
std::string name_of(const Input& input);

std::string read_bytes(const Input& input);
/// The input with its bytes in memory, so that even standard input can be read again.
inline Input held(const Input& input) { return {name_of(input), read_bytes(input)}; }

/// UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any line ends, as UTF-8 with
/// line feeds. Bytes of another encoding become text::replacement_character, which the parsers
/// refuse wherever it could matter.
text::Source decode(std::string name, std::string_view bytes);

text::Source read_text(const Input& input);

enum class Format : std::uint8_t { formula, formula_lines, hoa, tlsf, json, plant, circuit, table };

/// A text that is not parsed yet.
struct Document {
  Format format;
  text::Source source;
  std::string path;  ///< empty if it is no file of its own
};

/// Tells the format by the extension, in any case, or else by how the text starts.
Document read_document(const Input& input);

std::string lower_case(std::string_view text);

}  // namespace veil::io
