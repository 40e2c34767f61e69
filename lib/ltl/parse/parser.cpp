#include "ltl/parse/parser.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <string_view>
#include <utility>

#include "ltl/parse/shunting_yard.hpp"

namespace veil::ltl {
namespace {

Operand read_whole(ShuntingYard& parser) {
  const Operand whole = parser.read().value();
  if (!parser.in().at_end()) parser.in().expected("an operator");
  return whole;
}

/// A definition that is being read, and may be waiting for another.
struct OpenDefinition {
  OpenDefinition(const Definition& definition, Scope& scope)
      : name(definition.name), parser(definition.text, scope, /*by_lines=*/false) {}

  std::string name;
  ShuntingYard parser;
};

[[noreturn]] void refuse_cycle(const std::deque<OpenDefinition>& open, const std::string& name) {
  std::string cycle;
  for (auto at = std::ranges::find(open, name, &OpenDefinition::name); at != open.end(); ++at) {
    cycle += at->name + " -> ";
  }
  open.back().parser.in().fail("the definitions form a cycle: " + text::quote(cycle + name));
}

Meaning meaning_of(const Operand& whole, const ShuntingYard& parser) {
  if (!parser.in().at_end()) parser.in().expected("an operator");
  Meaning meaning{.term = whole.term};
  if (whole.formula) meaning.formula = std::move(parser.build({whole}).front());
  return meaning;
}

}  // namespace

WrittenFormula parse(const text::Source& source, Scope& scope) {
  ShuntingYard parser(source, scope, /*by_lines=*/false);
  return std::move(parser.build({read_whole(parser)}).front());
}

Formula parse(const text::Source& source, Pool& pool, Vocabulary& vocabulary,
              std::vector<std::string>& warnings) {
  Scope scope{pool, vocabulary, warnings};
  return parse(source, scope).formula;
}

Meaning parse_term(const text::Source& source, Scope& scope) {
  ShuntingYard parser(source, scope, /*by_lines=*/false);
  Meaning meaning = meaning_of(parser.read().value(), parser);
  if (meaning.term && !meaning.term->is_number()) {
    source.fail(0, "expected a number, but the values of this term are names");
  }
  return meaning;
}

std::vector<WrittenFormula> parse_lines(const text::Source& source, Scope& scope) {
  ShuntingYard parser(source, scope, /*by_lines=*/true);
  const text::Scanner& in = parser.in();
  std::vector<Operand> lines;
  do {
    lines.push_back(parser.read().value());
    if (!in.at_end() && !in.at_line_start()) in.expected("an operator");
  } while (!in.at_end());
  return parser.build(lines);
}

void define(const std::vector<Definition>& definitions, Scope& scope) {
  std::map<std::string_view, const Definition*> unopened;
  for (const Definition& definition : definitions) unopened[definition.name] = &definition;
  std::deque<OpenDefinition> open;
  const auto start = [&](const std::string& name) {
    const auto entry = unopened.extract(name);
    if (entry.empty()) refuse_cycle(open, name);
    open.emplace_back(*entry.mapped(), scope);
  };
  for (const Definition& definition : definitions) {
    if (unopened.contains(definition.name)) start(definition.name);
    while (!open.empty()) {
      auto& [name, parser] = open.back();
      if (const auto whole = parser.read()) {
        scope.definitions.emplace(name, meaning_of(*whole, parser));
        open.pop_back();
      } else {
        start(parser.awaited());
      }
    }
  }
}

}  // namespace veil::ltl
