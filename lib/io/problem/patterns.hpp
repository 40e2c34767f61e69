#pragma once

#include <memory>
#include <string>

#include "io/formats/text.hpp"

namespace veil::io {

/// It has the form `/.../`.
bool is_pattern(const std::string& text);

/// A POSIX extended regular expression that may match anywhere in a name. The classes and escapes
/// of ECMAScript, which ltlsynt reads, mean what they do there, or are refused.
class Pattern {
 public:
  explicit Pattern(const Word& written, bool ignore_case = false);

  /// A bit matches if `r_0` or `r[0]` does.
  [[nodiscard]] bool matches(const std::string& name) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

}  // namespace veil::io
