// Independence is an invariant of two copies of the machine, cut down to what the observer sees and
// the assumptions read. For a machine in gates three searches race: bounded model checking finds a
// shallow leak however wide the data is, induction proves that there is none, and the diagrams
// alone are exact under all assumptions.

#include "check/independence.hpp"

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "check/gates/two_copies.hpp"
#include "check/judge.hpp"
#include "check/symbolic/dependence.hpp"
#include "ltl/formula/signals.hpp"
#include "machine/runner.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"
#include "support/tasks/race.hpp"

namespace veil::check {
namespace {

using ltl::Lasso;
using ltl::SignalSet;
using problem::Problem;
/// The inputs of two runs that look different, or nothing if no two do.
using Finding = std::optional<std::array<Lasso, 2>>;

/// A register of 64 bits may count for ever before its state repeats. After this many rounds of a
/// witness's last inputs, the witness ends without a cycle.
constexpr std::size_t patience_for_a_cycle = 256;
/// Assumptions about outputs can be evaluated only on a run that has its cycle.
constexpr std::size_t patience_for_assumptions = 100'000;

/// Most designs are decided by the first two searches before the diagrams have begun.
constexpr runtime::Seconds delay_of_induction{0.01};
constexpr runtime::Seconds delay_of_diagrams{0.3};

/// The words that start with the trace, as a machine that sets the problem's inputs.
machine::NondeterministicMachine continuations(const Problem& problem, const Trace& trace) {
  const dd::Manager manager;
  automata::Automaton words{manager, {0}};
  for (const SignalSet& letter : trace) {
    words.edges.push_back({{manager.cube(dd::cube_of(problem.inputs(), letter)), words.size() + 1,
                            automata::accepting}});
  }
  words.edges.push_back({{manager.constant(true), words.size(), automata::accepting}});
  return {{}, problem.inputs(), std::move(words)};
}

/// Inputs that start with the trace, and on which the machine satisfies the assumptions. If those
/// speak of outputs, it may miss some.
std::optional<Lasso> continued(const Problem& problem, const machine::GateMachine& machine,
                               const Trace& trace) {
  std::vector<ltl::Formula> on_inputs;
  for (const ltl::Formula conjunct : operands_of(ltl::Op::conjunction, problem.assumed())) {
    if (base::is_subset(signals_of(conjunct), problem.inputs())) on_inputs.push_back(conjunct);
  }
  Problem environment = problem;
  environment.assumptions = problem.pool->all_of(on_inputs);
  environment.spec = problem.pool->constant(true);
  Lasso word{trace, {trace.back()}};
  if (!satisfies(problem, environment.assumptions, word)) {
    const auto other = Judge(environment, continuations(problem, trace)).find(environment.spec);
    if (!other) return std::nullopt;
    // The trace also has the values of the coins, so the word starts with it, and goes on as the
    // continuation does.
    const std::size_t start = std::max(trace.size(), other->prefix.size());
    word.cycle.clear();
    for (std::size_t step = trace.size(); step < start + other->cycle.size(); ++step) {
      (step < start ? word.prefix : word.cycle).push_back(letter_at(*other, step));
    }
  }
  if (environment.assumptions == problem.assumed()) return word;
  const Lasso computation = machine::run(machine, word, patience_for_assumptions);
  if (computation.cycle.empty() || !satisfies(problem, problem.assumed(), computation))
    return std::nullopt;
  return word;
}

Finding search_gates(const Problem& problem, const machine::GateMachine& machine,
                     const SignalSet& secret, const Sight& sight) {
  const TwoCopies copies(machine, secret, sight, problem.assumed());
  // A failure of the copies counts only if both runs can still satisfy all assumptions.
  const auto confirm = [&](const Stimuli& stimuli) -> std::optional<Finding> {
    const std::array<Trace, 2> traces = copies.inputs_on(stimuli);
    const auto first = continued(problem, machine, traces[0]);
    const auto second = continued(problem, machine, traces[1]);
    if (!first || !second) return std::nullopt;
    return Finding({*first, *second});
  };
  const auto by_unrolling = [&] { return confirm(shortest_failure(copies.circuit())); };
  const auto by_induction = [&] {
    const auto failure = failure_by_induction(merge_equal_latches(copies.circuit()));
    return failure ? confirm(*failure) : std::optional(Finding());
  };
  const auto by_diagrams = [&] {
    return std::optional(telling_inputs(problem, in_diagrams(machine), secret, sight));
  };
  const std::optional<Finding> finding = runtime::race<Finding>(
      {{by_unrolling}, {by_induction, 2, delay_of_induction}, {by_diagrams, 1, delay_of_diagrams}});
  runtime::checkpoint();
  if (!finding) throw runtime::TooLarge("two copies of the circuit are too large to compare");
  return *finding;
}

problem::Leak leak_on(const Problem& problem, const machine::Controller& controller,
                      const problem::Observer& observer, const std::array<Lasso, 2>& inputs) {
  std::array runners{machine::Runner(controller), machine::Runner(controller)};
  std::array<Trace, 2> traces;
  const auto view = [&](std::size_t copy) {
    const SignalSet letter =
        base::set_intersection(letter_at(inputs[copy], traces[copy].size()), controller.inputs());
    return problem.seen_by(
        observer, traces[copy].emplace_back(base::set_union(letter, runners[copy].step(letter))));
  };
  while (view(0) == view(1)) runtime::checkpoint();

  const auto computation = [&](std::size_t copy) {
    Lasso word = machine::run(controller, inputs[copy], traces[copy].size() + patience_for_a_cycle);
    return word.cycle.empty() ? Lasso{traces[copy]} : word;
  };
  return {.computation = computation(0), .known_at = traces[0].size() - 1, .twin = computation(1)};
}

}  // namespace

std::optional<problem::Leak> find_dependence(const Problem& problem,
                                             const machine::Controller& controller,
                                             const SignalSet& inputs,
                                             const problem::Observer& observer) {
  if (!controller.is_deterministic()) {
    throw text::InputError(
        "independence compares runs with the same coins, so it needs a machine "
        "that has neither chances nor open choices");
  }
  const Sight sight = view_of(problem, observer);
  const SignalSet kept = base::set_union(sight.seen, signals_of(problem.assumed()));
  const Finding finding =
      controller.gates() != nullptr
          ? search_gates(problem, keep_outputs(*controller.gates(), kept), inputs, sight)
          : telling_inputs(problem, keep_outputs(controller.in_latches(), kept), inputs, sight);
  if (!finding) return std::nullopt;
  return leak_on(problem, controller, observer, *finding);
}

bool reads_unobservable(const Problem& problem, const machine::Controller& controller) {
  if (problem.unobservable.empty()) return false;
  Problem unmasked = problem;
  unmasked.masks.clear();
  return find_dependence(unmasked, controller, problem.unobservable, {.hidden = problem.inputs()})
      .has_value();
}

}  // namespace veil::check
