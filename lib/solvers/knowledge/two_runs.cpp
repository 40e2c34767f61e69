#include "solvers/knowledge/two_runs.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::knowledge {
namespace {

using ltl::Formula;
using machine::Machine;
using problem::Problem;

/// Each output in which the runs may differ, with the one that stands for it in the second.
using Copies = std::map<ltl::Signal, ltl::Signal>;

ltl::SignalSet unseen_outputs(const Instance& instance) {
  ltl::SignalSet unseen = instance.problem.outputs();
  for (std::size_t secret = 0; secret < instance.problem.secrets.size(); ++secret)
    unseen = base::set_intersection(unseen, instance.observer_of(secret).hidden);
  return unseen;
}

/// A problem without secrets, whose further outputs are those of the second run.
Problem doubled(const Problem& problem, const ltl::SignalSet& unseen, Copies& copies) {
  Problem both = problem;
  both.secrets.clear();
  both.hidden = ltl::SignalSet{};
  both.signals = {};
  for (const auto& [name, role, cost, variable] : problem.signals)
    both.signals.declare({name, role, cost});
  for (const ltl::Signal output : unseen)
    copies[output] = both.signals.declare({problem.name_of(output) + "'", problem::Role::output});

  ltl::Pool& pool = *problem.pool;
  const auto second = [&](Formula f) {
    return substitute(f, [&](ltl::Signal signal) {
      return pool.signal(copies.contains(signal) ? copies.at(signal) : signal);
    });
  };
  std::vector<Formula> parts{problem.spec, second(problem.spec)};
  for (const problem::Secret& secret : problem.secrets) {
    const Formula psi = secret.formula;
    parts.push_back(secret.hindsight
                        ? always(!(psi & second(psi)))
                        : implies(secret.trigger & second(secret.trigger), iff(psi, !second(psi))));
  }
  if (second(problem.assumptions) != problem.assumptions) {
    both.assumptions = problem.assumptions | second(problem.assumptions);
    parts.push_back(problem.assumptions & second(problem.assumptions));
  }
  // The first outputs of a Moore machine come before any coin.
  if (problem.semantics == problem::Semantics::moore) {
    for (const auto& [output, copy] : copies)
      parts.push_back(iff(pool.signal(output), pool.signal(copy)));
  }
  both.spec = pool.all_of(parts);
  return both;
}

/// State 0 tosses the coin. It is followed by the states of `both`, once for each run.
Machine choose_run(const Problem& problem, const Machine& both, const Copies& copies) {
  const ltl::Signal coin = problem.signals.coin(0);
  Machine machine{both.manager, base::set_union(problem.inputs(), {coin}), problem.controlled()};
  const auto in_run = [&](const Machine::State& state, bool is_second) {
    const auto offset = static_cast<dd::Value>(1 + (is_second ? both.states.size() : 0));
    Machine::State copy{map_terminals(state.next, [&](dd::Value next) { return next + offset; })};
    for (const ltl::Signal output : machine.outputs) {
      const ltl::Signal source = is_second && copies.contains(output) ? copies.at(output) : output;
      copy.outputs.push_back(
          state.outputs[std::ranges::lower_bound(both.outputs, source) - both.outputs.begin()]);
    }
    return copy;
  };
  machine.states.push_back(in_run(both.states.front(), false));
  for (const bool is_second : {false, true}) {
    for (const Machine::State& state : both.states)
      machine.states.push_back(in_run(state, is_second));
  }
  Machine::State& start = machine.states.front();
  const Machine::State& other = machine.states[1 + both.states.size()];
  const dd::Diagram heads = machine.manager.literal(coin);
  start.next = ite(heads, other.next, start.next);
  for (std::size_t i = 0;
       i < start.outputs.size() && problem.semantics == problem::Semantics::mealy; ++i)
    start.outputs[i] = ite(heads, other.outputs[i], start.outputs[i]);
  return minimize(machine);
}

}  // namespace

problem::Result prove_by_two_runs(const Instance& instance, const Factory& pipeline) {
  const ltl::SignalSet unseen = unseen_outputs(instance);
  if (unseen.empty()) return {};
  Copies copies;
  const Problem both = doubled(instance.problem, unseen, copies);
  const problem::Result result = pipeline(both)(query_for(both, {}));
  if (result.verdict != problem::Verdict::realizable) return {};
  return instance.judged(choose_run(instance.problem, result.controller.value().listed(), copies),
                         "two runs, and a coin that chooses between them");
}

}  // namespace veil::knowledge
