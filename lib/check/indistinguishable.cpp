#include "check/indistinguishable.hpp"

#include <utility>

#include "check/definitions.hpp"
#include "check/model_checker.hpp"
#include "determinize/determinize.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::SignalSet;
using problem::Role;

/// A word and its alternative as one word. Where the alternative may differ, witnesses stand for
/// its signals.
class Pairing {
 public:
  /// `signals` are those that the alternative has.
  Pairing(const problem::Problem& problem, Sight view, const SignalSet& signals)
      : problem_(problem),
        view_(std::move(view)),
        unseen_(base::set_difference(signals, view_.seen)) {
    for (const problem::Mask& mask : view_.masks) unseen_ = base::set_union(unseen_, mask.covers);
  }

  [[nodiscard]] SignalSet witnesses() const {
    return problem_.signals.copies(Role::witness, unseen_, 0);
  }

  [[nodiscard]] Formula look_alike() const {
    ltl::Pool& pool = *problem_.pool;
    std::vector<Formula> agreements;
    for (const problem::Mask& mask : view_.masks) {
      for (const ltl::Signal signal : mask.covers) {
        agreements.push_back(always(pool.signal(mask.signal) |
                                    iff(pool.signal(signal), pool.signal(witness(signal)))));
      }
    }
    return pool.all_of(agreements);
  }

  [[nodiscard]] Formula on_alternative(Formula formula) const {
    return primed(problem_, formula, unseen_, Role::witness, 0);
  }

  [[nodiscard]] automata::Automaton on_alternative(const automata::Automaton& automaton) const {
    dd::Substitution copies;
    for (const ltl::Signal signal : unseen_) {
      copies.emplace_back(signal, automaton.manager.literal(witness(signal)));
    }
    return automata::StoredAutomaton(automaton).load(automaton.manager, copies);
  }

  [[nodiscard]] problem::IndistinguishablePair split(const ltl::Lasso& pair, bool value) const {
    problem::IndistinguishablePair words{.value = value};
    for (const auto part : {&ltl::Lasso::prefix, &ltl::Lasso::cycle}) {
      for (const SignalSet& step : pair.*part) {
        const SignalSet& run =
            (words.run.*part).emplace_back(base::set_difference(step, witnesses()));
        SignalSet alternative = base::set_difference(run, unseen_);
        for (const ltl::Signal signal : unseen_) {
          if (base::contains(step, witness(signal))) alternative.push_back(signal);
        }
        (words.alternative.*part).push_back(base::sorted_set(std::move(alternative)));
      }
    }
    return words;
  }

 private:
  [[nodiscard]] ltl::Signal witness(ltl::Signal signal) const {
    return problem_.signals.copy(Role::witness, signal, 0);
  }

  const problem::Problem& problem_;
  Sight view_;
  SignalSet unseen_;
};

/// The first step at which an LTL formula holds. The word must have such a step.
std::size_t first_step_of(Formula formula, const ltl::Lasso& word) {
  std::size_t step = 0;
  for (; !ltl::holds(formula, word); formula = next(formula)) ++step;
  return step;
}

/// Ever weaker ways to ask that something happens on a run, down to nothing: the inputs that the
/// secret speaks of, or else any inputs, are set again and again, or at least once.
std::vector<Formula> activities_of(const problem::Problem& problem, const problem::Secret& secret) {
  SignalSet inputs = base::set_intersection(signals_of(secret.formula), problem.inputs());
  if (inputs.empty()) inputs = problem.inputs();
  Formula some = problem.pool->constant(false);
  for (const ltl::Signal input : inputs) some = some | problem.pool->signal(input);
  return {always(eventually(some)), eventually(some), problem.pool->constant(true)};
}

}  // namespace

std::optional<problem::IndistinguishablePair> find_indistinguishable_pair(
    const problem::Problem& problem, const machine::Controller& controller, const SignalSet& hidden,
    std::size_t secret) {
  const problem::Observer observer = problem.observer_of(secret, hidden);
  const bool knows_machine = observer.knows == problem::Knowledge::transducer;
  const Pairing pairing(
      problem, view_of(problem, observer),
      knows_machine ? base::set_union(controller.inputs(), controller.outputs()) : observer.hidden);
  automata::Compiler compiler(problem.automata, determinize::complement_by_determinizing);
  ModelChecker checker(problem, compiler,
                       knows_machine ? controller.with_states_listed() : controller,
                       problem.assumptions & pairing.look_alike() &
                           pairing.on_alternative(known(problem, observer.knows)),
                       pairing.witnesses());
  std::vector<Factor> alternative_machine;
  if (const auto& listing = checker.listing(); knows_machine && listing) {
    alternative_machine.push_back(factor_of(pairing.on_alternative(*listing)));
  }

  const problem::Secret& kept = problem.secrets[secret];
  const auto differs = [&](Formula fact) { return fact & !pairing.on_alternative(fact); };
  // A run on which nothing happens keeps any secret, and shows nothing of how the machine does.
  const std::vector<Formula> activities = activities_of(problem, kept);
  const auto find = [&](Formula wanted, Formula activity) {
    return checker.find(wanted & activity, alternative_machine);
  };
  if (kept.hindsight) {
    for (const Formula activity : activities) {
      const auto pair = find(eventually(differs(kept.formula)), activity);
      if (!pair) continue;
      problem::IndistinguishablePair words = pairing.split(*pair, true);
      words.step = first_step_of(differs(kept.formula), *pair);
      return words;
    }
    return std::nullopt;
  }
  for (const Formula occasion : {kept.trigger, !kept.trigger}) {
    for (const Formula activity : activities) {
      for (const bool value : {true, false}) {
        const Formula wanted = occasion & differs(value ? kept.formula : !kept.formula);
        if (const auto pair = find(wanted, activity)) return pairing.split(*pair, value);
      }
    }
  }
  return std::nullopt;
}

}  // namespace veil::check
