#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "support/text/source.hpp"

namespace veil::io {

/// A JSON value that remembers where it stands.
struct Json {
  enum class Type : std::uint8_t { null, boolean, number, string, array, object };

  Type type = Type::null;
  std::size_t offset = 0;
  std::string text;  ///< of a string, a number or a Boolean
  std::vector<Json> items;
  std::vector<Json> keys;  ///< of an object: distinct strings, one for each item
};

/// Reads JSON with comments. A repeated key is an error.
Json parse_json(const text::Source& source);

/// The same text with a blank for each comma that closes a list or an object.
text::Source without_trailing_commas(const text::Source& source);

/// The text of a string, a number or a Boolean as a source whose errors point into the file.
text::Source embedded_source(const text::Source& file, const Json& string);

}  // namespace veil::io
