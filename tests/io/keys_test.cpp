#include <set>
#include <string>

#include "helpers/catch.hpp"
#include "helpers/flags.hpp"
#include "helpers/refusal.hpp"

namespace veil::io {
namespace {

text::Source project_file(const std::string& path) {
  return read_text({std::string(VEIL_SOURCE_DIR "/") + path});
}

bool mentions(const text::Source& file, const std::string& text) {
  return file.text().find(text) != std::string_view::npos;
}

TEST_CASE("the JSON Schema has the keys of the table, and no others") {
  const Document schema{Format::json, project_file("data/problem.schema.json")};
  const Json json = parse_json(schema.source);
  std::set<std::string> in_schema;
  for (const Entry& entry : Entry(schema, json).required("properties").parts())
    in_schema.insert(entry.key().text);
  std::set<std::string> in_table;
  for (const Key& key : keys()) {
    if (!key.name.empty()) in_table.emplace(key.name);
  }
  CHECK(in_schema == in_table);
}

TEST_CASE("the manual has each key and flag, and Python has a keyword for each flag") {
  const text::Source files = project_file("docs/files.md");
  const text::Source flags = project_file("docs/flags.md");
  const text::Source python = project_file("python/veil/_problem.py");
  for (const Key& key : keys()) {
    CAPTURE(key.name, key.flag);
    CHECK((key.name.empty() || mentions(files, "`" + std::string(key.name) + "`")));
    if (key.flag.empty()) continue;
    CHECK(mentions(flags, std::string(key.long_flag())));
    std::string keyword(key.long_flag().substr(2));
    std::ranges::replace(keyword, '-', '_');
    CHECK(mentions(python, " " + keyword + ": "));
  }
}

TEST_CASE("a flag that qualifies a secret must follow one of its kind, once") {
  using test::request;
  CHECK_REFUSED(request({{"--trigger", "a"}}), "must follow the --secret");
  CHECK_REFUSED(request({{"--never-knows", "a"}, {"--trigger", "a"}}), "must follow the --secret");
  CHECK_REFUSED(request({{"--independent-of", "a"}, {"--hindsight", "1"}}), "--never-knows");
  CHECK_REFUSED(request({{"--secret", "a"}, {"--max-posterior", "1"}}), "--never-knows");
  CHECK_REFUSED(request({{"--never-knows", "a"}, {"--hindsight", "1"}, {"--hindsight", "1"}}),
                "--never-knows");
  const Statement flags = request({{"--never-knows", "a"}, {"--hindsight", "2"}}).overrides;
  CHECK(flags.secrets.at(0).hindsight.value().text == "2");
}

}  // namespace
}  // namespace veil::io
