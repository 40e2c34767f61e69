#include "io/write/ltl.hpp"

#include <algorithm>
#include <cassert>
#include <cctype>
#include <map>
#include <string_view>

#include "ltl/formula/relation.hpp"
#include "support/limits/stopped.hpp"
#include "support/text/escape.hpp"

namespace veil::io {
namespace {

using ltl::Formula;
using ltl::Op;

constexpr std::size_t max_bytes = std::size_t{32} << 20;

std::string_view symbol_of(Op op) {
  static const std::map<Op, std::string_view> symbols{
      {Op::conjunction, " & "},  {Op::disjunction, " | "},    {Op::equivalence, " <-> "},
      {Op::difference, " xor "}, {Op::until, " U "},          {Op::release, " R "},
      {Op::weak_until, " W "},   {Op::strong_release, " M "}, {Op::since, " S "},
      {Op::trigger, " T "},      {Op::eventually, "F "},      {Op::always, "G "},
      {Op::next, "X "},          {Op::yesterday, "Y "},       {Op::weak_yesterday, "Z "}};
  return symbols.at(op);
}

/// A capital letter may start an operator, so a name with one in front needs quotes.
bool needs_quotes(const std::string& name) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return name.empty() || std::islower(static_cast<unsigned char>(name.front())) == 0 ||
         !std::ranges::all_of(name, is_plain) || name == "true" || name == "false" || name == "xor";
}

class LtlWriter {
 public:
  explicit LtlWriter(const problem::SignalTable& signals) : signals_(signals) {}

  void write(Formula f) {
    if (f.is_true() || f.is_false()) {
      add(f.is_true() ? "true" : "false");
    } else if (is_literal(f)) {
      const std::string name = signals_.name_of(f.index());
      add(f.is(Op::signal) ? "" : "!");
      add(needs_quotes(name) ? text::in_quotes(name) : name);
    } else if (is_latch(f)) {
      throw runtime::TooLarge("LTL cannot spell the latches of a circuit");
    } else if (is_relation(f)) {
      write_relation(f);
    } else if (f.operands().size() == 1) {
      add(symbol_of(f.op()));
      write(f[0]);
    } else {
      for (std::size_t i = 0; i < f.operands().size(); ++i) {
        add(i == 0 ? "(" : symbol_of(f.op()));
        write(f[i]);
      }
      add(")");
    }
  }

  std::string take() { return std::move(text_); }

 private:
  void add(std::string_view piece) {
    if (text_.size() > max_bytes) throw runtime::TooLarge("the formula is too long to write");
    text_ += piece;
  }

  void write_relation(Formula atom) {
    const dd::Manager manager;
    std::vector<dd::Diagram> operands;
    for (dd::Variable i = 0; i < atom.operands().size(); ++i)
      operands.push_back(manager.literal(i));
    std::map<dd::Diagram, Formula> known;
    write(expansion(ltl::apply_relation(atom, manager, operands), atom, known));
  }

  /// The Shannon expansion of a function whose variable i is operand i of the atom.
  static Formula expansion(const dd::Diagram& function, Formula atom,
                           std::map<dd::Diagram, Formula>& known) {
    if (function.is_terminal()) return atom.pool().constant(function.is_true());
    if (const auto found = known.find(function); found != known.end()) return found->second;
    const Formula test = atom[function.variable()];
    const Formula high = test & expansion(function.high(), atom, known);
    const Formula low = (!test) & expansion(function.low(), atom, known);
    return known[function] = high | low;
  }

  const problem::SignalTable& signals_;
  std::string text_;
};

}  // namespace

std::string write_ltl(Formula formula, const problem::SignalTable& signals) {
  assert(formula.is_ltl());
  LtlWriter writer(signals);
  writer.write(formula);
  return writer.take();
}

}  // namespace veil::io
