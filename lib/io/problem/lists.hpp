#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "io/formats/text.hpp"
#include "problem/problem.hpp"

namespace veil::io {

/// What one file, or the flags, say of the signals.
struct SignalLists {
  std::optional<Words> inputs;
  std::optional<Words> outputs;
  /// They come from flags or a .part file, which may hold /patterns/ and leave a list to be
  /// inferred.
  bool is_partition = false;
  std::optional<Words> unobservable;  ///< from a .part file; they are among the inputs too
};

struct Setting {
  Word name;
  Word value;
};

/// Reads `a, b, "c,d"`.
Words parse_names(const text::Source& source);

/// Reads `a=1, b=2`.
std::vector<Setting> parse_settings(const text::Source& source);

/// Reads the lines `.inputs a b` and `.outputs c d`.
SignalLists parse_part(const text::Source& source);

/// A natural number that fits a Cost. `what` names it in messages.
problem::Cost parse_natural(const Word& word, const std::string& what);

/// Absent unless the text is a decimal integer of 64 bits.
std::optional<std::int64_t> integer_of(std::string_view text);

}  // namespace veil::io
