#include "io/problem/patterns.hpp"

#include <fmt/format.h>
#include <regex.h>

#include <algorithm>
#include <cctype>
#include <string_view>
#include <vector>

#include "ltl/parse/vocabulary.hpp"

namespace veil::io {
namespace {

constexpr std::size_t max_pattern_bytes = 1'000;
/// The C library writes `x+` out as `xx*`, so each level of repetition may double a pattern.
constexpr unsigned max_star_height = 4;

/// How deeply repetitions nest in the part of a pattern that was read so far.
class StarHeight {
 public:
  /// Takes the first character of the next token outside brackets, and returns its height.
  unsigned after(char token) {
    if (token == '(') groups_.push_back(0);
    if (token == ')' && groups_.size() > 1) {
      last_ = groups_.back();
      groups_.pop_back();
    } else {
      last_ = token == '+' || token == '*' || token == '?' ? last_ + 1 : 0;
    }
    groups_.back() = std::max(groups_.back(), last_);
    return last_;
  }

 private:
  std::vector<unsigned> groups_{0};  ///< the greatest height in each open one
  unsigned last_ = 0;
};

/// What a backslash and a character stand for, in POSIX's terms.
std::string translate_escape(unsigned char c, bool in_brackets, const Word& written) {
  if (std::isalnum(c) == 0) {
    return in_brackets ? fmt::format("[.{:c}.]", static_cast<char>(c))
                       : fmt::format("\\{:c}", static_cast<char>(c));
  }
  const int lower = std::tolower(c);
  const char* members = lower == 'd'   ? "0-9"
                        : lower == 'w' ? "[:alnum:]_"
                        : lower == 's' ? "[:space:]"
                                       : nullptr;
  if (members != nullptr && !in_brackets)
    return fmt::format("[{}{}]", c == lower ? "" : "^", members);
  if (members != nullptr && c == lower) return members;
  if (lower == 'b' && !in_brackets) return c == lower ? "\\b" : "\\B";
  written.fail(fmt::format("a pattern cannot have \\{:c} here", static_cast<char>(c)));
}

/// The length of what a bracket expression starts with, or of a class such as `[:digit:]` in one.
std::size_t bracket_token(std::string_view rest, bool in_brackets) {
  if (!in_brackets) {
    const std::size_t size = rest.starts_with("[^") ? 2 : 1;
    return rest.substr(size).starts_with(']') ? size + 1 : size;
  }
  if (rest.size() < 2 || std::string_view(":.=").find(rest[1]) == std::string_view::npos) return 1;
  const std::size_t end = rest.find(std::string{rest[1], ']'}, 2);
  return end == std::string_view::npos ? 1 : end + 2;
}

std::string as_posix(const Word& written) {
  std::string_view rest = std::string_view(written.text).substr(1, written.text.size() - 2);
  // Counted repetition can blow the compiled form up without bound.
  if (rest.size() > max_pattern_bytes || rest.find('{') != std::string_view::npos) {
    written.fail(fmt::format("a pattern may have {} characters, and no braces", max_pattern_bytes));
  }
  std::string posix;
  StarHeight height;
  for (bool in_brackets = false; !rest.empty();) {
    if (!in_brackets && height.after(rest[0]) > max_star_height) {
      written.fail(fmt::format("a pattern may nest repetitions {} deep", max_star_height));
    }
    std::size_t size = 1;
    if (rest[0] == '\\' && rest.size() > 1) {
      posix += translate_escape(rest[1], in_brackets, written);
      size = 2;
    } else if (rest[0] == '[') {
      size = bracket_token(rest, in_brackets);
      posix += rest.substr(0, size);
      in_brackets = true;
    } else {
      posix += rest[0];
      // Neither a lazy repetition nor a group without capture changes which names match.
      if (!in_brackets && rest.starts_with("(?:")) size = 3;
      if (!in_brackets && (rest.starts_with("+?") || rest.starts_with("*?"))) size = 2;
      in_brackets = in_brackets && rest[0] != ']';
    }
    rest.remove_prefix(size);
  }
  return posix;
}

}  // namespace

struct Pattern::Compiled {
  Compiled(const Word& written, int flags) {
    if (regcomp(&regex, as_posix(written).c_str(), REG_EXTENDED | REG_NOSUB | flags) != 0) {
      written.fail(text::quote(written.text) + " is not a regular expression");
    }
  }
  Compiled(const Compiled&) = delete;
  Compiled& operator=(const Compiled&) = delete;
  ~Compiled() { regfree(&regex); }

  [[nodiscard]] bool matches(const std::string& name) const {
    return regexec(&regex, name.c_str(), 0, nullptr, 0) == 0;
  }

  regex_t regex{};
};

bool is_pattern(const std::string& text) {
  return text.size() > 2 && text.starts_with('/') && text.ends_with('/');
}

Pattern::Pattern(const Word& written, bool ignore_case)
    : compiled_(std::make_shared<Compiled>(written, ignore_case ? REG_ICASE : 0)) {}

bool Pattern::matches(const std::string& name) const {
  const auto bit = ltl::bus_and_index(name);
  if (!bit) return compiled_->matches(name);
  return compiled_->matches(fmt::format("{}_{}", bit->first, bit->second)) ||
         compiled_->matches(fmt::format("{}[{}]", bit->first, bit->second));
}

}  // namespace veil::io
