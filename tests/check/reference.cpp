#include "reference.hpp"

#include <utility>

#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "determinize/determinize.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"

namespace veil::test {
namespace {

using automata::Automaton;
using automata::State;
using ltl::Formula;
using ltl::SignalSet;
using problem::Knowledge;
using States = std::vector<State>;

States after(const Automaton& nbw, const States& states, const SignalSet& letter) {
  States next;
  for (const State state : states) {
    for (const automata::Edge& edge : nbw.edges[state]) {
      if (dd::evaluate(edge.label, letter) != 0) next.push_back(edge.target);
    }
  }
  return base::sorted_set(next);
}

}  // namespace

std::vector<SignalSet> first_steps(const ltl::Lasso& word, std::size_t count) {
  std::vector<SignalSet> steps;
  while (steps.size() < count) steps.push_back(letter_at(word, steps.size()));
  return steps;
}

problem::Problem any_problem(Random& random) {
  problem::Problem problem = random.unusual_problem();
  if (random.below(3) == 0) random.add_masks(problem);
  for (problem::Observer& observer : problem.observers) {
    if (random.below(3) == 0) observer.knows = Knowledge::transducer;
  }
  return problem;
}

MealyTable any_table(Random& random, SignalSet inputs, SignalSet outputs,
                     std::uint32_t max_states) {
  MealyTable table(std::move(inputs), std::move(outputs), 1 + random.below(max_states));
  table.randomize(random);
  return table;
}

Reference::Reference(const problem::Problem& problem, const machine::Machine* machine)
    : problem_(problem),
      compiler_(problem.automata, determinize::complement_by_determinizing),
      mark_(problem.signals.copy(problem::Role::witness, 0, 9)) {
  if (machine != nullptr) machine_ = computations(*machine);
  for (std::uint32_t bits = 0; bits < 1U << problem.signals.size(); ++bits) {
    auto& [letter, cube] = letters_.emplace_back(SignalSet(), manager_.constant(true));
    for (ltl::Signal signal = 0; signal < problem.signals.size(); ++signal) {
      const bool value = (bits >> signal & 1U) != 0;
      if (value) letter.push_back(signal);
      cube &= manager_.literal(signal, value);
    }
  }
}

Automaton Reference::language(Formula formula) { return compiler_.buchi(manager_, formula); }

Automaton Reference::computations(const machine::Machine& machine) const {
  return machine::computations(machine, manager_);
}

dd::Diagram Reference::look_alikes(std::size_t secret, const SignalSet& letter) const {
  SignalSet unseen = problem_.observer_of(secret, problem_.hidden.value_or(SignalSet())).hidden;
  for (const problem::Mask& mask : problem_.masks) {
    if (base::contains(letter, mask.signal)) unseen = base::set_union(unseen, mask.covers);
  }
  dd::Diagram alike = manager_.constant(true);
  for (ltl::Signal signal = 0; signal < problem_.signals.size(); ++signal) {
    if (base::contains(unseen, signal)) continue;
    alike &= manager_.literal(signal, base::contains(letter, signal));
  }
  return alike;
}

Automaton Reference::possible(std::size_t secret, Formula formula) {
  const Knowledge knows = problem_.observer_of(secret, {}).knows;
  const bool knows_machine = knows == Knowledge::transducer && machine_;
  if (knows != Knowledge::nothing && !knows_machine) formula = formula & problem_.spec;
  Automaton nbw = language(formula & problem_.assumptions);
  if (knows_machine) nbw = intersect(nbw, *machine_);
  nbw = prune(nbw);

  std::vector<std::pair<dd::Diagram, dd::Diagram>> views;
  for (const auto& [letter, cube] : letters_) {
    for (const bool is_marked : {false, true}) {
      const dd::Diagram mark = manager_.literal(mark_, is_marked);
      views.emplace_back(cube & mark, look_alikes(secret, letter) & mark);
    }
  }
  for (auto& edges : nbw.edges) {
    for (automata::Edge& edge : edges) {
      const dd::Diagram label = std::exchange(edge.label, manager_.constant(false));
      for (const auto& [cube, alike] : views) {
        if (intersects(label, alike)) edge.label |= cube;
      }
    }
  }
  return reduce(nbw);
}

Automaton Reference::leaking(std::size_t secret) {
  const problem::Secret& kept = problem_.secrets[secret];
  if (kept.hindsight) return leaking_step(secret);
  const auto excludes = [&](Formula formula) {
    return determinize::complement_by_determinizing(possible(secret, formula | !kept.trigger));
  };
  return unite(excludes(kept.formula), excludes(!kept.formula));
}

/// It guesses the step, marks it, and accepts once no word with an alibi for it is left.
Automaton Reference::leaking_step(std::size_t secret) {
  const problem::Secret& kept = problem_.secrets[secret];
  const ltl::Hindsight hindsight = kept.hindsight.value_or(0);
  const Automaton alibis =
      possible(secret, always(implies(problem_.pool->signal(mark_), !kept.formula)));
  constexpr std::int64_t before_mark = -1;
  base::Numbering<std::pair<States, std::int64_t>> states;
  const State leaked = states({{}, before_mark - 1});
  Automaton nbw{manager_, {states({base::sorted_set(alibis.initial), before_mark})}};
  nbw.edges.push_back({{manager_.constant(true), leaked, automata::accepting}});
  while (nbw.size() < states.size()) {
    const States subset = states[nbw.size()].first;
    const std::int64_t left = states[nbw.size()].second;
    std::vector<automata::Edge> edges;
    const auto add = [&](const dd::Diagram& cube, const SignalSet& letter, std::int64_t then) {
      const States next = after(alibis, subset, letter);
      if (!next.empty() && then == 0) return;
      edges.push_back({cube, next.empty() ? leaked : states({next, then}), automata::neutral});
    };
    for (const auto& [letter, cube] : letters_) {
      add(cube, letter, left == before_mark || left == ltl::forever ? left : left - 1);
      if (left == before_mark) add(cube, base::set_union(letter, {mark_}), hindsight);
    }
    merge_edges(edges);
    nbw.edges.push_back(edges);
  }
  return nbw;
}

std::optional<std::size_t> Reference::rules_out(std::size_t secret, Formula formula,
                                                const std::vector<SignalSet>& trace) {
  const Automaton nbw = possible(secret, formula);
  States states = nbw.initial;
  for (std::size_t step = 0; step < trace.size(); ++step) {
    states = after(nbw, states, trace[step]);
    if (states.empty()) return step;
  }
  return std::nullopt;
}

}  // namespace veil::test
