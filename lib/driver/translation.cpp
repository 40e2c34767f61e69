#include "driver/translation.hpp"

#include "automata/translate/compiler.hpp"
#include "automata/translate/translate.hpp"
#include "determinize/determinize.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/rewrite/rewrite.hpp"

namespace veil::driver {

io::MarkedAutomaton translate(const problem::Problem& problem, ltl::Formula formula,
                              AutomatonKind kind, io::Marks marks) {
  const ltl::SignalSet hidden = problem.hidden.value_or(ltl::SignalSet{});
  const dd::Manager manager(ltl::signal_order(formula));
  if (kind == AutomatonKind::ngbw) {
    return io::marked_ngbw(automata::translate_generalized(manager, formula), hidden, marks);
  }
  // Only the UCW of a projection needs a complement, and this one is usually the smaller.
  automata::Compiler compiler(problem.automata, determinize::complement_by_determinizing);
  const ltl::Formula projected = exists(hidden, formula);
  if (kind == AutomatonKind::ucw) {
    std::vector<automata::Automaton> violations;
    for (const ltl::Formula conjunct : conjuncts(projected)) {
      violations.push_back(compiler.buchi(manager, !conjunct));
    }
    return io::marked_ucw(manager, violations);
  }
  const automata::Automaton nbw = compiler.buchi(manager, projected);
  return kind == AutomatonKind::nbw ? io::marked_nbw(nbw, marks)
                                    : io::marked_dpw(determinize::to_dpw(nbw), marks);
}

}  // namespace veil::driver
