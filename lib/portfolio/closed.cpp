#include "portfolio/closed.hpp"

#include "automata/emptiness.hpp"
#include "ltl/formula/order.hpp"
#include "portfolio/stages.hpp"
#include "support/limits/run.hpp"

namespace veil::portfolio {

problem::Result solve_closed(automata::Compiler& compiler, const objective::Objective& objective,
                             problem::Want want, const Settings& settings) {
  runtime::report("stage", "translating");
  runtime::Stopwatch watch;
  const automata::Automaton nbw =
      compiler.buchi(dd::Manager(ltl::signal_order(objective.formula)), objective.formula);
  const auto word = accepted_word(nbw);
  problem::Result result{word ? problem::Verdict::realizable : problem::Verdict::unrealizable,
                         "a nonemptiness check"};
  const automata::Player winner = word ? automata::Player::system : automata::Player::environment;
  if (want[winner] != problem::Form::none) {
    result.controller = machine::from_word(word.value_or(ltl::Lasso{{}, {{}}}),
                                           signals_of(objective.turns, opponent(winner)),
                                           signals_of(objective.turns, winner));
  }
  result.stats = {{"nbw_states", nbw.size()}, {"automata_seconds", watch.lap()}};
  if (settings.keeps_stages) keep(result, objective, {.nbw = automata::StoredAutomaton(nbw)});
  return result;
}

}  // namespace veil::portfolio
