#include "io/problem/keys/entry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "io/formats/verilog.hpp"
#include "io/machine/source.hpp"
#include "ltl/parse/vocabulary.hpp"

namespace veil::io {
namespace {

bool is_circuit_file(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  return extension == ".aag" || extension == ".aig" || is_verilog(path);
}

Document circuit_document(const Input& file, const std::string& top) {
  const std::string bytes = read_bytes(MachineSource(file, top).input());
  const bool is_binary = bytes.starts_with("aig ");
  return {Format::circuit,
          is_binary ? text::Source::binary(file.path, bytes) : decode(file.path, bytes), file.path};
}

}  // namespace

void Entry::require(Type type, const std::string& cause) const {
  if (!is(type)) fail(cause);
}

void Entry::require_type(Type type, std::string_view description) const {
  if (!is(type)) fail(fmt::format("'{}' must be {}", key_->text, description));
}

std::vector<Entry> Entry::parts() const {
  std::vector<Entry> parts;
  parts.reserve(json_->items.size());
  for (const Json& item : json_->items)
    parts.emplace_back(*file_, item, is(Type::object) ? &json_->keys[parts.size()] : key_);
  return parts;
}

std::vector<Entry> Entry::as_list() const { return is(Type::array) ? parts() : std::vector{*this}; }

std::optional<Entry> Entry::member(std::string_view key) const {
  const auto found = std::ranges::find(json_->keys, key, &Json::text);
  if (found == json_->keys.end()) return std::nullopt;
  return Entry(*file_, json_->items[found - json_->keys.begin()], &*found);
}

Entry Entry::required(std::string_view key) const {
  const std::optional<Entry> value = member(key);
  if (!value) fail(fmt::format("this object lacks the key '{}'", key));
  return *value;
}

void Entry::require_keys(const std::vector<std::string>& allowed) const {
  for (const Json& key : json_->keys) {
    if (std::ranges::find(allowed, key.text) != allowed.end()) continue;
    file_->source.fail(key.offset,
                       fmt::format("unknown key {}; the nearest known one is '{}'",
                                   text::quote(key.text), ltl::nearest(key.text, allowed)));
  }
}

Word Entry::string() const {
  require_type(Type::string, "a string");
  return word();
}

Word Entry::number(const std::string& cause) const {
  require(Type::number, cause);
  return word();
}

Word Entry::string_or_number(const std::string& cause) const {
  return is(Type::string) ? word() : number(cause);
}

Word Entry::fraction() const {
  if (!is(Type::string)) require_type(Type::number, R"(a number such as 0.5 or "1/3")");
  return word();
}

bool Entry::truth() const {
  require_type(Type::boolean, "true or false");
  return json_->text == "true";
}

Words Entry::names() const {
  constexpr auto description = "a list of names in double quotes";
  require_type(Type::array, description);
  Words names;
  for (const Entry& item : parts()) {
    item.require_type(Type::string, description);
    names.push_back(item.word());
  }
  return names;
}

Document Entry::formula() const {
  require_type(Type::string, "a formula in double quotes");
  return {Format::formula, source()};
}

/// An error that has no line of its own, such as a missing file, is shown at the file's name.
template <class Read>
auto Entry::read_named_file(const Read& read) const {
  const std::string name = string().text;
  if (name.find('\0') != std::string::npos) fail("a path cannot hold a zero byte");
  const auto path = std::filesystem::path(file_->path).parent_path() / name;
  try {
    return read(Input{path == "-" ? "./-" : path.string()});
  } catch (const text::InputError& error) {
    if (error.place().line > 0) throw;
    fail(fmt::format("{}: {}", path.string(), error.cause()));
  }
}

Input Entry::named_file() const { return read_named_file(held); }

Document Entry::language() const {
  if (is(Type::string)) return formula();
  require_keys({"hoa", "file", "top"});
  const auto top = member("top");
  if (json_->keys.size() != (top && member("file") ? 2 : 1))
    fail(R"(expected a formula in double quotes, {"hoa": ...} or {"file": ...})");
  if (const auto hoa = member("hoa")) {
    hoa->require_type(Type::string, "a string");
    return {Format::hoa, hoa->source()};
  }
  return required("file").read_named_file([&](const Input& file) -> Document {
    if (top && !is_verilog(file.path)) top->fail("'top' picks a module of a file in Verilog");
    if (lower_case(file.path).ends_with(".csv")) return {Format::table, read_text(file), file.path};
    return is_circuit_file(file.path) ? circuit_document(file, top ? top->string().text : "")
                                      : require_language(read_document(file));
  });
}

Document require_language(Document document) {
  if (document.format == Format::plant)
    document.source.fail(0, "a plant is the 'graph' of an input variable, and no language");
  if (document.format == Format::json)
    document.source.fail(0, "expected LTL, HOA or TLSF, but this is a problem in JSON");
  return document;
}

}  // namespace veil::io
