#include "check/trace.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "automata/emptiness.hpp"
#include "check/observer/observers.hpp"
#include "determinize/determinize.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using problem::Problem;

/// A model with its compiler.
struct CompiledModel {
  CompiledModel(const Problem& problem, const machine::Controller* machine,
                const ltl::SignalSet& copies = {})
      : compiler(problem.automata, determinize::complement_by_determinizing),
        model(problem, compiler, machine, copies) {}

  automata::Compiler compiler;
  SymbolicModel model;
};

/// The secret's observer, and the machine only if she knows it.
std::pair<problem::Observer, const machine::Controller*> observer_of(
    const Problem& problem, const machine::Controller* machine, std::size_t secret,
    const ltl::SignalSet& hidden) {
  const problem::Observer observer = problem.observer_of(secret, hidden);
  if (machine == nullptr) return {without_machine(observer), nullptr};
  return {observer, observer.knows == problem::Knowledge::transducer ? machine : nullptr};
}

/// The first step after which the belief is empty, on a prefix and then a cycle that may be empty.
std::optional<std::size_t> first_empty_belief(const Estimator& estimator, const Trace& prefix,
                                              const Trace& cycle) {
  dd::Diagram belief = estimator.initial();
  std::size_t steps = 0;
  const auto empties = [&](const ltl::SignalSet& letter) {
    ++steps;
    belief = estimator.after(belief, estimator.graph().any_step(), letter);
    return belief.is_false();
  };
  if (std::ranges::any_of(prefix, empties)) return steps - 1;
  for (std::set<dd::Diagram> rounds; rounds.insert(belief).second;) {
    if (std::ranges::any_of(cycle, empties)) return steps - 1;
  }
  return std::nullopt;
}

/// The system of the words that agree with `word` in the view.
TransitionSystem look_alikes(SymbolicModel& model, const ltl::Lasso& word, const Sight& view) {
  const dd::Manager& manager = model.space().manager();
  return {model.space().add(blurred(automata::word_automaton(manager, word, view.seen), view),
                            manager.constant(true))};
}

bool has_fair_path(SymbolicModel& model, const TransitionSystem& system) {
  const StepGraph graph(model.space(), system);
  return intersects(graph.initial(), model.live(system, graph));
}

/// What would keep her from knowing that a whole-run secret has this value.
Formula alternative_to(const problem::Secret& secret, bool value) {
  return (!secret.trigger) | (value ? !secret.formula : secret.formula);
}

std::vector<std::optional<Deduction>> step_deductions(const StepSecret& secret,
                                                      const Trace& trace) {
  const Estimator& observer = *secret.observer;
  const dd::Diagram& any = observer.graph().any_step();
  std::vector<std::optional<Deduction>> known;
  dd::Diagram belief = observer.initial();
  // Of several steps with the same alibis, the latest stays within her hindsight longest.
  std::map<dd::Diagram, std::size_t> alibis;
  for (const ltl::SignalSet& letter : trace) {
    const std::size_t now = known.size();
    for (const auto& [states, step] : std::exchange(alibis, {})) {
      if (secret.hindsight != ltl::forever && now - step > secret.hindsight) continue;
      std::size_t& latest = alibis[observer.after(states, any, letter)];
      latest = std::max(latest, step);
    }
    alibis[observer.after(belief, secret.innocent, letter)] = now;
    belief = observer.after(belief, any, letter);
    const auto none = alibis.find(!any);
    known.push_back(none == alibis.end() ? std::nullopt
                                         : std::optional(Deduction{true, none->second}));
  }
  return known;
}

std::optional<std::size_t> first_failure(const Problem& problem, Formula formula,
                                         const Trace& prefix, const Trace& cycle) {
  const ltl::SignalSet signals = signals_of(formula);
  CompiledModel setting(problem, nullptr, signals);
  const TransitionSystem system = setting.model.testers().language(formula);
  return first_empty_belief(Estimator(setting.model, system, {signals, {}}), prefix, cycle);
}

}  // namespace

std::vector<std::optional<Deduction>> deductions(const Problem& problem,
                                                 const machine::Controller* machine,
                                                 std::size_t secret, const ltl::SignalSet& hidden,
                                                 const Trace& trace) {
  const auto [observer, known_machine] = observer_of(problem, machine, secret, hidden);
  const problem::Secret& kept = problem.secrets[secret];
  CompiledModel setting(problem, known_machine);
  if (kept.hindsight) {
    return step_deductions(
        step_secret(setting.model, problem, observer, kept, known(problem, observer.knows)), trace);
  }
  std::vector<std::optional<Deduction>> deduced(trace.size());
  for (const bool value : {true, false}) {
    const Estimator estimator(
        setting.model, words_of(setting.model, problem, observer, alternative_to(kept, value)),
        view_of(problem, observer));
    const std::size_t from = first_empty_belief(estimator, trace, {}).value_or(trace.size());
    if (from == trace.size() || deduced[from]) continue;
    std::fill(deduced.begin() + static_cast<std::ptrdiff_t>(from), deduced.end(), Deduction{value});
  }
  return deduced;
}

std::optional<problem::Leak> leak_on(const Problem& problem, const machine::Controller* machine,
                                     std::size_t secret, const ltl::SignalSet& hidden,
                                     const ltl::Lasso& word) {
  const auto [observer, known_machine] = observer_of(problem, machine, secret, hidden);
  const problem::Secret& kept = problem.secrets[secret];
  const Sight view = view_of(problem, observer);
  CompiledModel setting(problem, known_machine);
  SymbolicModel& model = setting.model;
  if (kept.hindsight) {
    const Formula knowledge = known(problem, observer.knows);
    auto leak = find_leak(model, look_alikes(model, word, {view.seen, {}}),
                          step_secret(model, problem, observer, kept, knowledge));
    if (leak) leak->computation = word;
    return leak;
  }
  for (const bool value : {true, false}) {
    const TransitionSystem alternatives =
        words_of(model, problem, observer, alternative_to(kept, value));
    if (has_fair_path(model, base::set_union(alternatives, look_alikes(model, word, view)))) {
      continue;
    }
    const Estimator estimator(model, alternatives, view);
    return problem::Leak{word, value, std::nullopt,
                         first_empty_belief(estimator, word.prefix, word.cycle)};
  }
  return std::nullopt;
}

bool satisfies(const Problem& problem, Formula formula, const ltl::Lasso& word) {
  if (formula.is_ltl()) return ltl::holds(formula, word);
  const ltl::SignalSet signals = signals_of(formula);
  CompiledModel setting(problem, nullptr, signals);
  SymbolicModel& model = setting.model;
  return has_fair_path(model, base::set_union(model.testers().language(formula),
                                              look_alikes(model, word, {signals, {}})));
}

std::optional<std::size_t> first_failure(const Problem& problem, Formula formula,
                                         const ltl::Lasso& word) {
  return first_failure(problem, formula, word.prefix, word.cycle);
}

std::optional<std::size_t> first_failure(const Problem& problem, Formula formula,
                                         const Trace& trace) {
  return first_failure(problem, formula, trace, {});
}

}  // namespace veil::check
