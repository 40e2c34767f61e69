#include "io/problem/keys/problem_file.hpp"

#include "io/problem/graphs.hpp"
#include "io/problem/keys/table.hpp"

namespace veil::io {
namespace {

/// BoSy allows a comma after a list's last item, and its files have them.
Json parse_either_dialect(const text::Source& source) {
  const bool may_be_bosy = source.text().find("\"guarantees\"") != std::string_view::npos;
  return parse_json(may_be_bosy ? without_trailing_commas(source) : source);
}

void require_one_dialect(const Entry& root) {
  const auto refuse = [&](std::string_view key, const char* cause) {
    if (const auto value = root.member(key)) value->fail(cause);
  };
  if (root.member("guarantees")) {
    refuse("spec", "a problem has either 'spec' or BoSy's 'guarantees'");
    refuse("hyper", "this is HyperLTL for BoSyHyper, which Veil does not read");
  } else {
    refuse("assumptions", "the key is 'assume'; 'assumptions' goes with BoSy's 'guarantees'");
  }
}

Statement read_problem_file(const Document& file) {
  const Json json = parse_either_dialect(file.source);
  const Entry root(file, json);
  root.require(Json::Type::object, "a problem must be an object in braces");
  require_one_dialect(root);
  std::vector<std::string> names;
  for (const Key& key : keys()) {
    if (!key.name.empty()) names.emplace_back(key.name);
  }
  root.require_keys(names);

  Statement statement;
  for (const Entry& entry : root.parts())
    key_named(entry.key().text).value.from_file(statement, entry);
  resolve_likes(statement.variables);
  return statement;
}

}  // namespace

Statement statement_of(const Document& document) {
  if (document.format == Format::json) return read_problem_file(document);
  if (document.format == Format::plant)
    return statement_of_plant({document.path, std::string(document.source.text())});
  return {.signals = {.is_partition = true}, .spec = {document}};
}

}  // namespace veil::io
