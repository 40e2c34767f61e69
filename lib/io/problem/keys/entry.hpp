#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/json.hpp"
#include "io/formats/text.hpp"

namespace veil::io {

/// A value in a problem file, with the key under which it stands. Each way to read it fails at its
/// place if it has another type. The file and its JSON must outlive it.
class Entry {
 public:
  using Type = Json::Type;

  Entry(const Document& file, const Json& json, const Json* key = nullptr)
      : file_(&file), json_(&json), key_(key) {}

  [[nodiscard]] bool is(Type type) const { return json_->type == type; }
  void require(Type type, const std::string& cause) const;
  [[noreturn]] void fail(const std::string& cause) const { word().fail(cause); }

  /// The items of a list have the key of the list. The whole file has none.
  [[nodiscard]] Word key() const { return {key_->text, file_->source, key_->offset}; }
  /// The items of a list, or the members of an object.
  [[nodiscard]] std::vector<Entry> parts() const;
  /// The items of a list; any other value stands for the list that holds it alone.
  [[nodiscard]] std::vector<Entry> as_list() const;
  [[nodiscard]] std::optional<Entry> member(std::string_view key) const;
  [[nodiscard]] Entry required(std::string_view key) const;
  void require_keys(const std::vector<std::string>& allowed) const;

  /// The text of a value of any type.
  [[nodiscard]] Word word() const { return {json_->text, file_->source, json_->offset}; }
  /// The same for a parser, whose errors then point into the file.
  [[nodiscard]] text::Source source() const { return embedded_source(file_->source, *json_); }
  [[nodiscard]] Word string() const;
  [[nodiscard]] Word number(const std::string& cause) const;
  [[nodiscard]] Word string_or_number(const std::string& cause) const;
  [[nodiscard]] Word fraction() const;
  [[nodiscard]] bool truth() const;
  [[nodiscard]] Words names() const;
  [[nodiscard]] Document formula() const;
  /// A formula, or an object with an automaton or the name of a file.
  [[nodiscard]] Document language() const;
  /// The file that it names, relative to the problem's folder, with its bytes.
  [[nodiscard]] Input named_file() const;

 private:
  void require_type(Type type, std::string_view description) const;
  template <class Read>
  auto read_named_file(const Read& read) const;

  const Document* file_;
  const Json* json_;
  const Json* key_;
};

/// Refuses a problem file or a plant where a language belongs.
Document require_language(Document document);

}  // namespace veil::io
