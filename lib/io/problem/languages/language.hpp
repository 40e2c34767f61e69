#pragma once

#include <string>
#include <variant>
#include <vector>

#include "io/formats/aiger.hpp"
#include "io/formats/hoa.hpp"
#include "io/formats/text.hpp"
#include "io/formats/tlsf/tlsf.hpp"
#include "io/problem/lists.hpp"
#include "ltl/parse/scope.hpp"
#include "problem/problem.hpp"

namespace veil::io {

/// A specification, assumption, secret or trigger in any format. It is read in steps, since it may
/// declare signals that other formulas need.
class Language {
 public:
  Language(Document document, Parameters& parameters);

  /// The signals that it declares itself.
  [[nodiscard]] SignalLists signals() const;
  /// The signals of the .part file beside an .ltl file, if there is one.
  [[nodiscard]] SignalLists signals_beside() const;

  /// A formula's text, an automaton's name, or a file's path. It may be empty.
  [[nodiscard]] std::string title() const;
  /// Null for the other formats.
  [[nodiscard]] const Tlsf* tlsf() const { return std::get_if<Tlsf>(&content_); }

  /// It is a circuit or a table.
  [[nodiscard]] bool is_machine() const {
    return document_.format == Format::circuit || document_.format == Format::table;
  }
  /// It is an .ltlf file, or has the strong next.
  [[nodiscard]] bool suggests_finite_words() const;
  [[nodiscard]] const text::Source& source() const { return document_.source; }

  /// Lets the scope's vocabulary infer the signals that it uses.
  void mention(ltl::Scope& scope) const;
  /// Formulas whose conjunction is the language. An automaton is added to the given ones.
  std::vector<ltl::WrittenFormula> formulas(automata::GivenAutomata& given,
                                            ltl::Scope& scope) const;

  /// Makes a TLSF file mean what it says step by step, whatever its SEMANTICS and TARGET are.
  void set_semantics(problem::Semantics semantics);

 private:
  [[nodiscard]] bool is_formula() const {
    return document_.format == Format::formula || document_.format == Format::formula_lines;
  }
  std::vector<ltl::WrittenFormula> parse(ltl::Scope& scope) const;

  Document document_;
  std::variant<std::monostate, Hoa, Tlsf, Aiger> content_;
};

/// The conjunction of several formulas.
ltl::Formula conjunction_of(ltl::Pool& pool, const std::vector<ltl::WrittenFormula>& formulas);
/// The text of their conjunction. It is empty if one of them has no text.
std::string text_of(const std::vector<ltl::WrittenFormula>& formulas);

}  // namespace veil::io
