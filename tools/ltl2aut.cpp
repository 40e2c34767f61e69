// Translates LTL to automata in HOA.

#include "cli/session.hpp"
#include "io/problem/load.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::cli {
namespace {

void translate_formulas(const Command& command, Session& session) {
  runtime::report("stage", "reading");
  auto [problem, formulas, texts, warnings] = load_formulas(command.request);
  session.protect({});
  session.warn(warnings);

  runtime::report("stage", "translating");
  std::string automata;
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    problem.name = texts[i];
    const ltl::SignalSet visible =
        base::set_difference(signals_of(formulas[i]), problem.hidden.value_or(ltl::SignalSet{}));
    automata += write_hoa(driver::translate(problem, formulas[i], command.automaton, command.marks),
                          problem, visible);
  }
  if (command.output_file) session.finish({.files = {{*command.output_file, automata}}});
  session.finish({.out = automata});
}

}  // namespace
}  // namespace veil::cli

int main(int argc, char** argv) {
  veil::cli::run_tool(veil::cli::Tool::ltl2aut, argc, argv, veil::cli::translate_formulas);
}
