#include "io/problem/languages/language.hpp"

#include <filesystem>
#include <system_error>
#include <utility>

#include "io/formats/foreign_format.hpp"
#include "io/problem/languages/circuit.hpp"
#include "io/problem/languages/table.hpp"
#include "ltl/parse/parser.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

std::vector<ltl::Formula> resolve(const Words& names, ltl::Scope& scope) {
  std::vector<ltl::Formula> signals;
  for (const Word& name : names) {
    signals.push_back(
        scope.pool.signal(scope.vocabulary.resolve(name.text, name.source, name.offset)));
  }
  return signals;
}

/// The formulas that stand for a TLSF file's inputs, and then for its outputs.
std::vector<ltl::Formula> leaves_of(const Tlsf& tlsf, ltl::Scope& scope) {
  std::vector<ltl::Formula> leaves;
  for (const Words* side : {&tlsf.inputs, &tlsf.outputs}) {
    // TLSF fits a formula to a target of the other kind by reading one side's signals a step later.
    const bool is_late = tlsf.semantics != tlsf.target &&
                         (side == &tlsf.inputs) == (tlsf.target == problem::Semantics::mealy);
    for (const ltl::Formula signal : resolve(*side, scope)) {
      leaves.push_back(ltl::next(signal, is_late ? 1 : 0));
    }
  }
  return leaves;
}

ltl::WrittenFormula formula_of(const Tlsf& tlsf, ltl::Scope& scope) {
  std::vector<ltl::Syntax::Ref> roots{tlsf.formula, tlsf.premise.value_or(tlsf.formula),
                                      tlsf.duty.value_or(tlsf.formula)};
  const std::size_t first_part = roots.size();
  for (const auto* parts : {&tlsf.conjuncts, &tlsf.guarantees}) {
    for (const Tlsf::Part& part : *parts) roots.push_back(part.formula);
  }
  const std::vector<ltl::Formula> leaves = leaves_of(tlsf, scope);
  const std::vector<ltl::Formula> built = tlsf.syntax.build(
      scope.pool, roots, [&](std::uint32_t index) { return leaves[index]; }, scope.alive);
  std::size_t next = first_part;
  const auto excerpts = [&](const std::vector<Tlsf::Part>& parts) {
    std::vector<ltl::Excerpt> result;
    result.reserve(parts.size());
    for (const Tlsf::Part& part : parts) {
      result.push_back({built[next++], part.text, tlsf.source, part.offset});
    }
    return result;
  };
  ltl::WrittenFormula written{.formula = built[0], .conjuncts = excerpts(tlsf.conjuncts)};
  if (tlsf.premise) {
    written.implication = {{built[1], {}, tlsf.source}, excerpts(tlsf.guarantees)};
    if (tlsf.duty) written.implication->duty = built[2];
  }
  return written;
}

}  // namespace

Language::Language(Document document, Parameters& parameters) : document_(std::move(document)) {
  if (document_.format == Format::hoa) content_.emplace<Hoa>(parse_hoa(document_.source));
  if (document_.format == Format::circuit)
    content_.emplace<Aiger>(parse_aiger(document_.source, 0));
  if (document_.format == Format::tlsf) {
    content_.emplace<Tlsf>(parse_tlsf(document_.source, parameters));
  }
}

SignalLists Language::signals() const {
  if (const Tlsf* file = tlsf()) return {file->inputs, file->outputs};
  const Hoa* hoa = std::get_if<Hoa>(&content_);
  if (hoa == nullptr || !hoa->controllable) return {};
  Words inputs;
  Words outputs;
  for (std::uint32_t i = 0; i < hoa->propositions.size(); ++i) {
    (base::contains(*hoa->controllable, i) ? outputs : inputs).push_back(hoa->propositions[i]);
  }
  return {std::move(inputs), std::move(outputs)};
}

SignalLists Language::signals_beside() const {
  if (document_.format != Format::formula_lines || document_.path.empty()) return {};
  for (const char* extension : {".part", ".PART", ".Part"}) {
    const auto path = std::filesystem::path(document_.path).replace_extension(extension);
    std::error_code absent;
    if (std::filesystem::exists(path, absent)) return parse_part(read_text({path.string()}));
  }
  return {};
}

std::string Language::title() const {
  if (document_.format == Format::formula) return std::string(document_.source.text());
  const Hoa* hoa = std::get_if<Hoa>(&content_);
  if (hoa != nullptr && !hoa->name.empty()) return hoa->name;
  return std::filesystem::path(document_.path).filename().string();
}

bool Language::suggests_finite_words() const {
  return is_formula() && (lower_case(document_.path).ends_with(".ltlf") ||
                          source().text().find("X[!]") != std::string_view::npos);
}

std::vector<ltl::WrittenFormula> Language::parse(ltl::Scope& scope) const {
  if (document_.format == Format::formula) return {ltl::parse(source(), scope)};
  try {
    return ltl::parse_lines(source(), scope);
  } catch (const text::InputError&) {
    refuse_if_foreign(source().name(), source().text());
    throw;
  }
}

void Language::mention(ltl::Scope& scope) const {
  if (const Tlsf* file = tlsf()) {
    leaves_of(*file, scope);
  } else if (const Hoa* hoa = std::get_if<Hoa>(&content_)) {
    resolve(hoa->propositions, scope);
  } else if (const Aiger* circuit = std::get_if<Aiger>(&content_)) {
    mention_ports(*circuit, source(), scope);
  } else if (document_.format == Format::table) {
    language_of_table(source(), scope);
  } else {
    parse(scope);
  }
}

std::vector<ltl::WrittenFormula> Language::formulas(automata::GivenAutomata& given,
                                                    ltl::Scope& scope) const {
  if (const Tlsf* file = tlsf()) {
    if (file->is_finite && !scope.alive) {
      source().fail(0, "this file speaks of finite words, but the specification does not");
    }
    return {formula_of(*file, scope)};
  }
  if (is_formula()) return parse(scope);
  const Hoa* hoa = std::get_if<Hoa>(&content_);
  const Aiger* circuit = std::get_if<Aiger>(&content_);
  if (scope.alive) {
    source().fail(0, std::string(hoa != nullptr ? "an automaton" : "a machine") +
                         " reads infinite words, but this problem's are finite");
  }
  const ltl::Formula leaf = hoa != nullptr       ? scope.pool.automaton(given.add(hoa->automaton),
                                                                        resolve(hoa->propositions, scope))
                            : circuit != nullptr ? language_of(*circuit, source(), given, scope)
                                                 : language_of_table(source(), scope);
  const std::string name = title();
  return {{.formula = leaf, .conjuncts = {{leaf, name.empty() ? "an automaton" : name, source()}}}};
}

void Language::set_semantics(problem::Semantics semantics) {
  if (Tlsf* file = std::get_if<Tlsf>(&content_)) file->semantics = file->target = semantics;
}

ltl::Formula conjunction_of(ltl::Pool& pool, const std::vector<ltl::WrittenFormula>& formulas) {
  std::vector<ltl::Formula> operands;
  operands.reserve(formulas.size());
  for (const ltl::WrittenFormula& written : formulas) operands.push_back(written.formula);
  return pool.all_of(operands);
}

std::string text_of(const std::vector<ltl::WrittenFormula>& formulas) {
  if (formulas.size() == 1) return formulas[0].text;
  std::string text;
  for (const ltl::WrittenFormula& written : formulas) {
    if (written.text.empty()) return {};
    text.append(text.empty() ? "(" : " & (").append(written.text).append(")");
  }
  return formulas.empty() ? "true" : text;
}

}  // namespace veil::io
