#include "io/write/circuit/c_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "io/write/circuit/identifiers.hpp"

namespace veil::io {
namespace {

/// The keywords of C and C++, and the macros of compilers and of the headers that nearly every
/// program includes. Each stands between spaces.
constexpr std::string_view reserved_words =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t"
    " char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr"
    " constinit continue decltype default delete do double dynamic_cast else enum explicit export"
    " extern false float for friend goto if inline int long mutable namespace new noexcept not "
    "not_eq"
    " nullptr operator or or_eq private protected public register reinterpret_cast requires "
    "restrict"
    " return short signed sizeof static static_assert static_cast struct switch template this"
    " thread_local throw true try typedef typeid typename typeof typeof_unqual union unsigned using"
    " virtual void volatile wchar_t while xor xor_eq"
    " BUFSIZ EOF NULL errno i386 linux stderr stdin stdout unix"
    " CHAR_BIT CLOCKS_PER_SEC EDOM EILSEQ EINVAL ENOMEM ERANGE EXIT_FAILURE EXIT_SUCCESS "
    "FILENAME_MAX"
    " FOPEN_MAX HUGE_VAL INFINITY LC_ALL L_tmpnam MB_CUR_MAX MB_LEN_MAX M_E M_PI NAN PATH_MAX "
    "RAND_MAX"
    " SEEK_CUR SEEK_END SEEK_SET SIGABRT SIGFPE SIGILL SIGINT SIGSEGV SIGTERM SIG_DFL SIG_ERR "
    "SIG_IGN"
    " TIME_UTC TMP_MAX WEOF complex imaginary noreturn"
    " controller_bool CONTROLLER_DECLARATIONS_ONLY ";

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }
bool is_word_character(char c) {
  return is_digit(c) || is_capital(c) || (c >= 'a' && c <= 'z') || c == '_';
}

/// The macros of <limits.h>, <stdint.h> and <float.h>, such as INT_MAX and UINT_LEAST8_MAX.
bool is_limit_macro(const std::string& name) {
  static const std::regex limit(
      "([SU]?CHAR|U?SHRT|U?INT(_LEAST|_FAST)?(8|16|32|64|MAX|PTR)?|U?LL?ONG|S?SIZE|PTRDIFF|WCHAR|"
      "WINT|SIG_ATOMIC)_(MIN|MAX|WIDTH)"
      "|(FLT|L?DBL)_(MIN|MAX|EPSILON|DIG|MANT_DIG|RADIX|ROUNDS|(MIN|MAX)(_10)?_EXP)");
  return std::regex_match(name, limit);
}

std::string identifier_for(std::string name) {
  if (name.size() > 1 && name.ends_with(']')) name.pop_back();
  std::ranges::replace_if(
      name, [](char c) { return !is_word_character(c); }, '_');
  const bool belongs_to_compiler =
      name.size() > 1 && name[0] == '_' && (name[1] == '_' || is_capital(name[1]));
  if (name.empty() || is_digit(name[0]) || belongs_to_compiler) name.insert(0, "s_");
  if (reserved_words.find(" " + name + " ") != std::string_view::npos || is_limit_macro(name))
    name += '_';
  return name;
}

}  // namespace

std::vector<std::string> c_identifiers(const std::vector<std::string>& names) {
  Identifiers identifiers;
  std::vector<std::string> result(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (identifier_for(names[i]) == names[i] && identifiers.claim(names[i])) result[i] = names[i];
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (result[i].empty()) result[i] = identifiers.fresh(identifier_for(names[i]));
  }
  return result;
}

std::string c_comment_text(std::string_view text) {
  std::string safe;
  for (const unsigned char c : text) {
    const bool is_safe = c >= ' ' && c < 0x7F && c != '*' && c != '?' && c != '\\';
    safe += is_safe ? std::string(1, static_cast<char>(c)) : fmt::format("\\x{:02x}", c);
  }
  return safe;
}

}  // namespace veil::io
