#include "io/formats/tlsf/file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "io/formats/text.hpp"

namespace veil::io::tlsf {
namespace {

using problem::Semantics;

constexpr auto section_names = std::to_array<std::pair<std::string_view, Section>>({
    {"INITIALLY", Section::initially},
    {"PRESET", Section::preset},
    {"REQUIRE", Section::require},
    {"REQUIREMENTS", Section::require},
    {"ASSERT", Section::assertion},
    {"INVARIANTS", Section::assertion},
    {"ASSUME", Section::assume},
    {"ASSUMPTIONS", Section::assume},
    {"GUARANTEE", Section::guarantee},
    {"GUARANTEES", Section::guarantee},
});

class FileParser {
 public:
  explicit FileParser(const text::Source& source)
      : in_(source, text::Comments::nested_blocks_and_lines), file_{source} {}

  File parse() {
    if (!accept_word("INFO")) in_.expected("'INFO'");
    read_info();
    if (accept_word("GLOBAL")) read_block([&] { read_global_section(); });
    file_.main_offset = in_.offset();
    if (!accept_word("MAIN")) in_.expected("'MAIN'");
    read_block([&] { read_main_section(); });
    if (!in_.at_end()) in_.expected("the end of the file");
    return std::move(file_);
  }

 private:
  bool accept_word(std::string_view word) { return next_word(in_) == word && in_.accept(word); }

  Name read_name(std::string_view what) {
    const Name name{next_word(in_), in_.offset()};
    if (name.text.empty()) in_.expected(what);
    in_.take(name.text.size());
    return name;
  }

  [[noreturn]] void fail(const Name& name, const std::string& cause) const {
    in_.source().fail(name.offset, cause);
  }

  template <class ReadItem>
  void read_block(ReadItem read_item) {
    const std::size_t start = in_.offset();
    in_.expect("{");
    while (!in_.accept("}")) {
      if (in_.at_end()) in_.source().fail(start, "this brace is never closed");
      if (!in_.accept(";")) read_item();
    }
  }

  /// A block whose items end with semicolons; the last one may lack it.
  template <class ReadItem>
  void read_list(ReadItem read_item) {
    read_block([&] {
      read_item();
      if (!in_.at("}")) in_.expect(";");
    });
  }

  void read_info() {
    std::set<std::string_view> seen;
    read_block([&] {
      const Name field = read_name("a field such as 'TITLE'");
      if (!seen.insert(field.text).second) fail(field, "this field is repeated");
      in_.expect(":");
      read_field(field);
    });
    for (const std::string_view field : {"SEMANTICS", "TARGET"}) {
      if (!seen.contains(field)) {
        in_.source().fail(in_.last_end() - 1, fmt::format("INFO lacks '{}:'", field));
      }
    }
  }

  void read_field(const Name& field) {
    if (field.text == "TITLE") {
      file_.title = in_.quoted();
    } else if (field.text == "DESCRIPTION") {
      file_.description = in_.quoted();
    } else if (field.text == "SEMANTICS") {
      read_semantics(field);
    } else if (field.text == "TARGET") {
      file_.target = machine_kind(read_name("'Mealy' or 'Moore'"));
    } else if (field.text == "TAGS") {
      skip_tags();
    } else {
      fail(field,
           fmt::format("unknown field {}: INFO has TITLE, DESCRIPTION, SEMANTICS, TARGET and TAGS",
                       text::quote(field.text)));
    }
  }

  [[nodiscard]] Semantics machine_kind(const Name& name) const {
    const std::string word = lower_case(name.text);
    if (word != "mealy" && word != "moore") {
      fail(name, "expected 'Mealy' or 'Moore', but found " + text::quote(name.text));
    }
    return word == "mealy" ? Semantics::mealy : Semantics::moore;
  }

  void read_semantics(const Name& field) {
    unsigned kinds = 0;
    do {
      const Name name = read_name("'Mealy', 'Moore', 'Strict' or 'Finite'");
      const std::string word = lower_case(name.text);
      if (word == "finite") {
        file_.is_finite = true;
      } else if (word == "strict") {
        file_.is_strict = true;
      } else {
        file_.semantics = machine_kind(name);
        ++kinds;
      }
    } while (in_.accept(","));
    if (kinds != 1) fail(field, "the semantics must be either 'Mealy' or 'Moore'");
  }

  void skip_tags() {
    const auto at_tag = [&] {
      text::Scanner ahead = in_;
      ahead.take(next_word(in_).size());
      return in_.at("\"") || (!next_word(in_).empty() && !ahead.at(":"));
    };
    while (at_tag()) {
      if (in_.at("\"")) {
        in_.quoted();
      } else {
        read_name("a tag");
      }
      in_.accept(",");
    }
  }

  void read_global_section() {
    if (accept_word("PARAMETERS")) return read_list([&] { read_parameter(); });
    if (!accept_word("DEFINITIONS")) in_.expected("'PARAMETERS' or 'DEFINITIONS'");
    read_list([&] { accept_word("enum") ? read_enumeration() : read_definition(); });
  }

  Ref read_expression(Surroundings context = Surroundings::alone) {
    return parse_expression(in_, file_.expressions, context);
  }

  void read_parameter() {
    const Name name = read_name("the name of a parameter");
    in_.expect("=");
    file_.parameters.push_back({.name = name, .cases = {{.value = read_expression()}}});
  }

  void read_definition() {
    Function definition{read_name("the name of a definition")};
    if (in_.accept("(") && !in_.accept(")")) {
      std::set<std::string_view> seen;
      do {
        const Name& argument =
            definition.arguments.emplace_back(read_name("the name of an argument"));
        if (!seen.insert(argument.text).second) fail(argument, "this argument is repeated");
      } while (in_.accept(","));
      in_.expect(")");
    }
    in_.expect("=");
    do {
      std::optional<Ref> guard;
      if (!accept_word("otherwise")) guard = read_expression();
      if (guard && definition.cases.empty() && !in_.at(":")) {
        definition.cases.push_back({.value = *guard});
        break;
      }
      in_.expect(":");
      definition.cases.push_back({guard, read_expression(Surroundings::among_cases)});
    } while (!in_.at(";") && !in_.at("}"));
    // `otherwise` applies when no other case does, wherever it stands.
    std::stable_partition(definition.cases.begin(), definition.cases.end(),
                          [](const Case& c) { return c.guard.has_value(); });
    file_.definitions.push_back(std::move(definition));
  }

  void read_enumeration() {
    Enumeration enumeration{read_name("the name of an enumeration")};
    in_.expect("=");
    std::size_t width = 0;
    do {
      auto& member =
          enumeration.members.emplace_back(Enumeration::Member{read_name("the name of a value")});
      in_.expect(":");
      do {
        const std::string_view pattern =
            in_.peek_while([](char32_t c) { return c == '0' || c == '1' || c == '*'; });
        if (pattern.empty()) in_.expected("a pattern of 0, 1 and *");
        if (width > 0 && pattern.size() != width) {
          in_.fail(fmt::format("the patterns before this one have {} bits", width));
        }
        width = pattern.size();
        member.patterns.push_back(in_.take(width));
      } while (in_.accept(","));
    } while (!in_.at(";") && !in_.at("}"));
    file_.enumerations.push_back(std::move(enumeration));
  }

  void read_main_section() {
    if (accept_word("INPUTS")) return read_list([&] { file_.inputs.push_back(read_signal()); });
    if (accept_word("OUTPUTS")) return read_list([&] { file_.outputs.push_back(read_signal()); });
    for (const auto& entry : section_names) {
      if (!accept_word(entry.first)) continue;
      return read_list([&] { read_property(entry.second); });
    }
    in_.expected("a section such as 'INPUTS', 'ASSUME' or 'GUARANTEE'");
  }

  void read_property(Section section) {
    const std::size_t offset = in_.offset();
    const Ref expression = read_expression();
    file_.properties.push_back({section, expression, offset, in_.last_end()});
  }

  Signal read_signal() {
    Signal signal{read_name("the name of a signal")};
    if (in_.accept("[")) {
      signal.width = read_expression();
      in_.expect("]");
    } else if (!next_word(in_).empty()) {
      signal.type = std::exchange(signal.name, read_name("the name of a signal"));
    }
    return signal;
  }

  text::Scanner in_;
  File file_;
};

}  // namespace

File parse_file(const text::Source& source) { return FileParser(source).parse(); }

}  // namespace veil::io::tlsf
