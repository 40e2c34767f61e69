#include "io/formats/cell_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "ltl/parse/vocabulary.hpp"

namespace veil::io {
namespace {

/// The words for false and true. A spreadsheet saves them in the language of its user.
constexpr auto truth_words =
    std::to_array<std::array<std::string_view, 2>>({{"false", "true"},
                                                    {"falsch", "wahr"},
                                                    {"faux", "vrai"},
                                                    {"falso", "vero"},
                                                    {"falso", "verdadero"},
                                                    {"falso", "verdadeiro"},
                                                    {"onwaar", "waar"},
                                                    {"f", "t"},
                                                    {"no", "yes"},
                                                    {"off", "on"}});

template <class Integer>
std::optional<Integer> parse(std::string_view digits) {
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.remove_prefix(1);
  Integer value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return value;
}

/// The integer in a cell, which a spreadsheet may also write as `+3`, `3.0`, `3,00` or `1.70E+01`.
std::optional<std::int64_t> integer_in(const Word& cell) {
  constexpr std::string_view minus_sign = "\xE2\x88\x92";
  std::string text(bare_text(cell.text));
  if (text.starts_with(minus_sign)) text.replace(0, minus_sign.size(), "-");
  const std::size_t end = std::min(text.find_first_of("eE"), text.size());
  const std::size_t point = std::min(text.find_first_of(".,"), end);
  const std::string whole = text.substr(0, point);
  const std::string fraction = point < end ? text.substr(point + 1, end - point - 1) : "";
  const bool has_exponent = end < text.size();
  const auto exponent = has_exponent ? parse<std::size_t>(text.substr(end + 1)) : 0;
  const auto leading = parse<std::int64_t>(whole);
  if (!exponent || !leading) return std::nullopt;

  const auto refuse = [&](std::string_view doubt) {
    cell.fail(fmt::format("{} {}: write it with digits alone", text::quote(cell.text), doubt));
  };
  if (!has_exponent && fraction.size() == 3 && *leading != 0)
    refuse("may be thousands or a fraction");
  if (*exponent > fraction.size()) refuse("may have been rounded");
  if (fraction.find_first_not_of('0', *exponent) != std::string::npos) return std::nullopt;
  return parse<std::int64_t>(whole + fraction.substr(0, *exponent));
}

std::uint64_t truth_in(const Word& cell, const Field& field) {
  const std::string word = lower_case(bare_text(cell.text));
  for (const auto& [no, yes] : truth_words) {
    if (word == no || word == yes) return word == yes ? 1 : 0;
  }
  const std::int64_t number = integer_in(cell).value_or(-1);
  if (number == 0 || number == 1) return number;
  cell.fail(fmt::format("expected 0, 1, TRUE or FALSE for {}, but found {}",
                        text::quote(field.name), text::quote(cell.text)));
}

/// A spreadsheet turns `true` into `TRUE`, so case matters only where it tells values apart.
std::uint64_t index_in(const Word& cell, const problem::Variable& variable) {
  const std::vector<std::string>& values = variable.values;
  if (const auto same = std::ranges::find(values, cell.text); same != values.end()) {
    return same - values.begin();
  }
  const std::string word = lower_case(bare_text(cell.text));
  const auto is_alike = [&](const std::string& value) { return lower_case(value) == word; };
  if (std::ranges::count_if(values, is_alike) == 1) {
    return std::ranges::find_if(values, is_alike) - values.begin();
  }
  cell.fail(fmt::format("{} is no value of {}; the nearest one is {}", text::quote(cell.text),
                        text::quote(variable.name), text::quote(ltl::nearest(cell.text, values))));
}

}  // namespace

std::string_view bare_text(std::string_view cell) {
  cell.remove_prefix(std::min(cell.find_first_not_of(" \t\n"), cell.size()));
  if (cell.starts_with('\'')) cell.remove_prefix(1);
  return cell.substr(0, cell.find_last_not_of(" \t\n") + 1);
}

std::uint64_t code_in_cell(const Word& cell, const Field& field) {
  if (cell.text.empty()) cell.fail("this row has no value for " + text::quote(field.name));
  if (cell.text.find(text::replacement_character) != std::string::npos) {
    cell.fail("this value is not in Unicode: save the file as UTF-8");
  }
  const problem::Variable* variable = field.variable;
  if (variable == nullptr) return truth_in(cell, field);
  if (!variable->values.empty()) return index_in(cell, *variable);
  const std::optional<std::int64_t> value = integer_in(cell);
  if (!value || *value < variable->low || *value > variable->high) {
    cell.fail(fmt::format("expected a whole number from {} to {} for {}, but found {}",
                          variable->low, variable->high, text::quote(field.name),
                          text::quote(cell.text)));
  }
  return static_cast<std::uint64_t>(*value) - static_cast<std::uint64_t>(variable->low);
}

std::optional<numbers::Rational> fraction_in(std::string_view cell) {
  std::string_view bare = bare_text(cell);
  const bool is_percentage = bare.ends_with('%');
  if (is_percentage) bare = bare_text(bare.substr(0, bare.size() - 1));
  std::string text(bare);
  std::ranges::replace(text, ',', '.');
  const auto number = numbers::Rational::parse(text);
  return number && is_percentage ? *number / 100 : number;
}

}  // namespace veil::io
