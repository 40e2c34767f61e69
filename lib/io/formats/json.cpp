#include "io/formats/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <nlohmann/json.hpp>
#include <set>
#include <string_view>
#include <utility>

#include "support/text/scanner.hpp"

namespace veil::io {
namespace {

constexpr std::size_t max_json_nesting = 32;

/// Tells how far nlohmann::json has read in the text, which its events do not say.
struct TrackingIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* at;
  const char** furthest;

  reference operator*() const { return *at; }
  TrackingIterator& operator++() {
    *furthest = ++at;
    return *this;
  }
  bool operator==(const TrackingIterator& other) const { return at == other.at; }
};

/// Receives the events of nlohmann::json::sax_parse.
class TreeBuilder {
 public:
  explicit TreeBuilder(text::Source source)
      : source_(std::move(source)), furthest_(source_.text().data()) {}

  Json build() {
    const std::string_view text = source_.text();
    nlohmann::json::sax_parse(TrackingIterator{text.data(), &furthest_},
                              TrackingIterator{text.data() + text.size(), &furthest_}, this,
                              nlohmann::json::input_format_t::json, /*strict=*/true,
                              /*ignore_comments=*/true);
    return std::move(root_);
  }

  bool null() { return add(token(Json::Type::null)); }
  bool boolean(bool value) {
    Json truth = token(Json::Type::boolean);
    truth.text = value ? "true" : "false";
    return add(std::move(truth));
  }
  bool number_integer(std::int64_t value) { return number(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return number(std::to_string(value)); }
  bool number_float(double value, const std::string& text) {
    const bool is_exact_integer = value == std::floor(value) && std::abs(value) < 0x1p53;
    return number(is_exact_integer ? std::to_string(static_cast<std::int64_t>(value)) : text);
  }
  bool string(std::string& text) { return add(string_token(std::move(text))); }
  static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Json::Type::object); }
  bool start_array(std::size_t /*size*/) { return open(Json::Type::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& text) {
    Json key = string_token(std::move(text));
    if (!open_.back().seen.insert(key.text).second) {
      source_.fail(key.offset, fmt::format("the key {} is repeated", text::quote(key.text)));
    }
    open_.back().value.keys.push_back(std::move(key));
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) {
    text::Scanner in(source_, text::Comments::blocks_and_lines, last_end_);
    const std::size_t comma = in.offset();
    if (in.accept(",") && (in.at("]") || in.at("}"))) {
      source_.fail(comma, "JSON allows no comma after the last item");
    }
    // The message of nlohmann::json repeats the place, and all that it read of a bad token.
    std::string_view cause = error.what();
    cause = cause.substr(0, cause.find("; last read"));
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find(']') + 2 : dash + 3);
    const std::size_t offset = cause.starts_with("invalid string") ? position - 1 : next_token();
    if (source_.text().substr(std::min(offset, source_.text().size())).starts_with("\n")) {
      cause = "a string must end on its line; write \\n for a line break within it";
    } else if (cause == "invalid literal") {
      source_.fail(offset,
                   fmt::format("this is not JSON: unexpected {}; text stands in double quotes",
                               text::describe_next(source_.text().substr(offset))));
    }
    source_.fail(offset, fmt::format("this is not JSON: {}", cause.substr(0, 200)));
  }

 private:
  struct Container {
    Json value;
    std::set<std::string> seen;
  };

  [[nodiscard]] std::size_t next_token() const {
    text::Scanner in(source_, text::Comments::blocks_and_lines, last_end_);
    if (!in.accept(",")) in.accept(":");
    return in.offset();
  }

  Json token(Json::Type type) {
    Json value{.type = type, .offset = next_token()};
    last_end_ = static_cast<std::size_t>(furthest_ - source_.text().data());
    return value;
  }

  Json string_token(std::string text) {
    Json value = token(Json::Type::string);
    const std::string_view raw = source_.text().substr(value.offset, last_end_ - value.offset);
    if (const std::size_t bad = raw.find(text::replacement_character); bad != std::string::npos) {
      source_.fail(value.offset + bad, "this character is not in UTF-8; save the file as UTF-8");
    }
    value.text = std::move(text);
    return value;
  }

  bool number(std::string text) {
    Json value = token(Json::Type::number);
    // The parser has read one character too many, to find the end of the number.
    last_end_ =
        std::min(source_.text().find_first_not_of("+-.0123456789Ee", value.offset), last_end_);
    value.text = std::move(text);
    return add(std::move(value));
  }

  bool open(Json::Type type) {
    open_.push_back({.value = token(type)});
    if (open_.size() > max_json_nesting) {
      source_.fail(open_.back().value.offset,
                   fmt::format("the JSON is nested too deeply: the limit is {}", max_json_nesting));
    }
    return true;
  }

  bool close() {
    token(Json::Type::null);
    Json value = std::move(open_.back().value);
    open_.pop_back();
    return add(std::move(value));
  }

  bool add(Json value) {
    (open_.empty() ? root_ : open_.back().value.items.emplace_back()) = std::move(value);
    return true;
  }

  text::Source source_;
  const char* furthest_;
  std::size_t last_end_ = 0;
  std::vector<Container> open_;
  Json root_;
};

}  // namespace

Json parse_json(const text::Source& source) { return TreeBuilder(source).build(); }

text::Source without_trailing_commas(const text::Source& source) {
  std::string text(source.text());
  for (text::Scanner in(source, text::Comments::blocks_and_lines); !in.at_end();) {
    const std::size_t offset = in.offset();
    if (in.at("\"")) {
      in.quoted();
    } else if (in.take(1) == "," && (in.at("]") || in.at("}"))) {
      text[offset] = ' ';
    }
  }
  return {std::move(text), source, {{0, 0}}};
}

text::Source embedded_source(const text::Source& file, const Json& string) {
  if (string.type != Json::Type::string) return {string.text, file, {{0, string.offset}}};
  const std::string_view content = string.text;
  std::size_t at = string.offset + 1;
  std::vector<text::Source::Anchor> anchors{{0, at}};
  for (std::size_t read = 0; read < content.size();) {
    const std::size_t size = text::first_character(content.substr(read)).size;
    const bool is_escaped = file.text()[at] == '\\';
    const std::size_t unicode_escape = size == 4 ? 12 : 6;
    at += !is_escaped ? size : file.text()[at + 1] == 'u' ? unicode_escape : 2;
    read += size;
    if (is_escaped) anchors.push_back({read, at});
  }
  return {string.text, file, std::move(anchors)};
}

}  // namespace veil::io
