#include "io/problem/lists.hpp"

#include <fmt/format.h>

#include <charconv>
#include <limits>
#include <string_view>

#include "support/text/scanner.hpp"

namespace veil::io {
namespace {

/// Reads the items of a flag, in which nothing is a comment.
class ItemReader {
 public:
  explicit ItemReader(text::Source source) : source_(std::move(source)), text_(source_.text()) {}

  /// Moves past commas to the next item, if there is one.
  bool has_item() {
    while (accept(',')) continue;
    return at_ < text_.size();
  }

  bool accept(char symbol) {
    skip_blanks();
    if (!text_.substr(at_).starts_with(symbol)) return false;
    ++at_;
    return true;
  }

  /// A string in quotes, or else the text up to one of `stops`, without the blanks around it.
  Word word(std::string_view stops) {
    skip_blanks();
    const std::size_t start = at_;
    std::string text = accept('"') ? rest_of_quoted(start) : bare(stops);
    skip_blanks();
    if (at_ < text_.size() && stops.find(text_[at_]) == std::string_view::npos) {
      source_.fail(at_, "expected a comma, but found " + text::describe_next(text_.substr(at_)));
    }
    return {std::move(text), source_, start};
  }

 private:
  void skip_blanks() {
    while (text::is_blank(next().code)) at_ += next().size;
  }

  [[nodiscard]] text::Character next() const { return text::first_character(text_.substr(at_)); }

  std::string rest_of_quoted(std::size_t start) {
    std::string text;
    for (; at_ < text_.size() && text_[at_] != '"'; ++at_) {
      if (text_[at_] == '\\' && at_ + 1 < text_.size()) ++at_;
      text += text_[at_];
    }
    if (!accept('"')) source_.fail(start, "this quotation mark is never closed");
    return text;
  }

  std::string bare(std::string_view stops) {
    const std::size_t start = at_;
    std::size_t end = start;
    while (at_ < text_.size() && stops.find(text_[at_]) == std::string_view::npos) {
      const text::Character character = next();
      at_ += character.size;
      if (!text::is_blank(character.code)) end = at_;
    }
    return std::string(text_.substr(start, end - start));
  }

  text::Source source_;
  std::string_view text_;
  std::size_t at_ = 0;
};

bool is_part_character(char32_t c) { return !text::is_blank(c) && c != ',' && c != ';'; }

/// Takes a keyword such as `.inputs` or `Outputs:` if one is next, and returns its list.
Words* accept_keyword(text::Scanner& in, SignalLists& lists, bool starts_line) {
  const std::string word =
      lower_case(in.peek_while([](char32_t c) { return is_part_character(c) && c != ':'; }));
  const bool has_dot = word.starts_with('.');
  if (!has_dot && !starts_line) return nullptr;
  const std::string keyword = word.substr(has_dot ? 1 : 0);
  if (keyword != "inputs" && keyword != "outputs" && (keyword != "unobservables" || !has_dot)) {
    if (!has_dot || !starts_line) return nullptr;
    in.fail(fmt::format("expected .inputs or .outputs, but found {}", text::quote(word)));
  }
  in.take(word.size());
  in.accept(":");
  std::optional<Words>& list = keyword == "inputs"    ? lists.inputs
                               : keyword == "outputs" ? lists.outputs
                                                      : lists.unobservable;
  return list ? &*list : &list.emplace();
}

}  // namespace

Words parse_names(const text::Source& source) {
  Words names;
  for (ItemReader in(source); in.has_item();) names.push_back(in.word(","));
  return names;
}

std::vector<Setting> parse_settings(const text::Source& source) {
  std::vector<Setting> settings;
  for (ItemReader in(source); in.has_item();) {
    Word name = in.word(",=");
    if (!in.accept('=')) name.fail("expected NAME=VALUE, but found " + text::quote(name.text));
    settings.push_back({std::move(name), in.word(",")});
  }
  return settings;
}

SignalLists parse_part(const text::Source& source) {
  SignalLists lists{.is_partition = true};
  text::Scanner in(source, text::Comments::blocks_and_lines);
  Words* current = nullptr;
  do {
    if (Words* list = accept_keyword(in, lists, current == nullptr || in.at_line_start())) {
      current = list;
    } else if (current == nullptr) {
      in.expected(".inputs or .outputs");
    } else if (!in.accept(",") && !in.accept(";")) {
      const std::size_t offset = in.offset();
      std::string name =
          in.at("\"") ? in.quoted() : std::string(in.take(in.peek_while(is_part_character).size()));
      current->push_back({std::move(name), source, offset});
    }
  } while (!in.at_end());
  if (lists.unobservable && (lists.inputs || !lists.outputs)) {
    Words& inputs = lists.inputs ? *lists.inputs : lists.inputs.emplace();
    inputs.insert(inputs.end(), lists.unobservable->begin(), lists.unobservable->end());
  }
  return lists;
}

problem::Cost parse_natural(const Word& word, const std::string& what) {
  const char* last = word.text.data() + word.text.size();
  problem::Cost value = 0;
  const auto [end, error] = std::from_chars(word.text.data(), last, value);
  if (error == std::errc::result_out_of_range) {
    word.fail(fmt::format("{} is too large: the limit is {}", what,
                          std::numeric_limits<problem::Cost>::max()));
  }
  if (error != std::errc() || end != last) {
    word.fail(fmt::format("{} must be a natural number, not {}", what, text::quote(word.text)));
  }
  return value;
}

std::optional<std::int64_t> integer_of(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace veil::io
