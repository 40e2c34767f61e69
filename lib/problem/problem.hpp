#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "automata/automaton.hpp"
#include "ltl/formula/formula.hpp"
#include "ltl/formula/opacity.hpp"
#include "problem/quantities.hpp"
#include "problem/signals.hpp"
#include "support/text/error.hpp"

namespace veil::problem {

enum class Knowledge : std::uint8_t { nothing, spec, transducer };
enum class Semantics : std::uint8_t { mealy, moore };
enum class Privacy : std::uint8_t { plain, certified };

struct Observer {
  Knowledge knows = Knowledge::nothing;
  ltl::SignalSet hidden;  ///< what she does not see; never a mask
  std::string name;       ///< empty for the problem's own
};

struct Secret {
  std::string name;  ///< the user's name for it, or else its text
  ltl::Formula formula;
  ltl::Formula trigger;      ///< true for an unconditional secret
  std::size_t observer = 0;  ///< from whom it is kept, among Problem::observers
  /// Present for a step secret, which is about every step and has no trigger.
  std::optional<ltl::Hindsight> hindsight;
  std::string text;          ///< the formula as it was written; empty for an automaton
  std::string trigger_text;  ///< likewise; empty if there is no trigger
  /// The highest posterior that the observer may ever have. It stands in place of "never knows",
  /// which it implies unless it is 1.
  std::optional<Rational> max_posterior;
  /// The bound is to be as low as can be, and shared by all such secrets. `max_posterior` is 1.
  bool wants_least = false;
  /// If not empty, the secret is that the observer's view is independent of these inputs. It is
  /// then a step secret whose formula is false, so that "never knows" asks nothing of it.
  ltl::SignalSet independent_of;

  /// It asks that she is never sure, and neither for a bound nor for independence.
  [[nodiscard]] bool is_about_knowing() const { return !max_posterior && independent_of.empty(); }

  /// The formula about the past whose probability is the posterior. Only a step secret that looks
  /// no further ahead than its finite hindsight has one.
  [[nodiscard]] std::optional<ltl::Formula> guessed_formula() const;
};

/// A part of the specification as the user wrote it.
struct Conjunct {
  ltl::Formula formula;
  std::string text;   ///< it reads back as the formula, unless that is an automaton or from TLSF
  text::Place place;  ///< without the line's text
};

/// A specification that is an implication, read as an assumption and a guarantee.
struct Premise {
  ltl::Formula assumed;
  ltl::Formula guaranteed;  ///< with the outputs' ranges
};

/// Dynamic hiding of one signal or variable.
struct Mask {
  struct Price {
    ltl::Formula when;  ///< it does not look ahead, and is read at the step before
    Cost cost;
  };

  ltl::Signal signal;     ///< declared with Role::mask
  ltl::SignalSet covers;  ///< the bits that it hides
  /// A masked step costs the first of these that applies, or else `otherwise`, as step 0 does.
  std::vector<Price> prices;
  Cost otherwise;
};

/// Every language of a problem is a formula; an automaton is a leaf of one (ltl::Op::automaton).
/// Copies share the pool and the automata. Threads may share a const Problem.
struct Problem {
  std::string name;
  std::string description;

  std::shared_ptr<ltl::Pool> pool = std::make_shared<ltl::Pool>();
  automata::GivenAutomata automata;

  SignalTable signals;
  ltl::Formula spec = pool->constant(true);  ///< φ, which includes `output_ranges`
  /// A, which includes that each input variable stays in its range.
  ltl::Formula assumptions = pool->constant(true);
  /// That each output variable does, which every observer knows.
  ltl::Formula output_ranges = pool->constant(true);
  /// With `output_ranges`, their conjunction is `spec`. They serve only to explain an answer.
  std::vector<Conjunct> conjuncts;
  /// Present if `spec` is an implication whose premise was not made an assumption.
  std::optional<Premise> premise;
  std::vector<Secret> secrets;
  /// The first is the problem's own. `hidden` below is hidden from all of them.
  std::vector<Observer> observers{1};
  std::optional<ltl::SignalSet> hidden;  ///< absent: search for the cheapest set
  std::optional<Cost> budget;            ///< with a window, for each window
  Semantics semantics = Semantics::mealy;
  bool coins = false;  ///< the machine may have further inputs with Role::coin
  /// With a window, `hidden` is present and costs nothing, and the least budget is searched for.
  std::optional<std::uint32_t> window;
  std::vector<Mask> masks;
  /// With an energy budget, what the credit earns in a step. `budget` is then its capacity.
  /// Under that and under the window "forever", `window` is 1: each step is charged by itself.
  std::optional<Cost> income;
  /// Absent if the problem does not say how likely the inputs are. The draw is then uniform.
  std::optional<std::vector<Weight>> weights;
  std::optional<RunningCost> running_cost;
  /// The inputs that the machine cannot read.
  ltl::SignalSet unobservable;
  /// The parts of A as the user wrote them, for reports.
  std::vector<Conjunct> assumed_conjuncts;
  /// Where A speaks of an output variable, `assumptions` also takes in the runs on which that
  /// leaves its range. They violate `spec`, so a machine cannot win by them. This is A without
  /// those runs.
  std::optional<ltl::Formula> assumptions_in_range;

  /// A as the environment keeps it.
  [[nodiscard]] ltl::Formula assumed() const { return assumptions_in_range.value_or(assumptions); }

  [[nodiscard]] ltl::SignalSet inputs() const { return signals.with_role(Role::input); }
  [[nodiscard]] ltl::SignalSet outputs() const { return signals.with_role(Role::output); }
  [[nodiscard]] ltl::SignalSet mask_signals() const { return signals.with_role(Role::mask); }
  [[nodiscard]] std::vector<const Variable*> output_variables() const;
  /// The outputs on which the price of a mask depends.
  [[nodiscard]] ltl::SignalSet priced_outputs() const;
  /// What a machine sets, certificates aside: the outputs and the masks.
  [[nodiscard]] ltl::SignalSet controlled() const;
  [[nodiscard]] std::string name_of(ltl::Signal signal) const { return signals.name_of(signal); }
  /// The sum over signals that can all be hidden. A variable is paid for once.
  [[nodiscard]] Cost cost_of(const ltl::SignalSet& set) const;

  /// The observer of a secret, once `hidden_set` is hidden from everyone.
  [[nodiscard]] Observer observer_of(std::size_t secret, const ltl::SignalSet& hidden_set) const;
  /// The signals that a machine sets before it reads a step's inputs.
  [[nodiscard]] ltl::SignalSet early_signals() const;
  /// What an observer sees to be true of a letter.
  [[nodiscard]] ltl::SignalSet seen_by(const Observer& observer, ltl::SignalSet letter) const;
  /// What the masks cost in a step.
  [[nodiscard]] std::vector<Summand> mask_charges() const;
  [[nodiscard]] bool asks_independence() const;
  /// Some secret has `max_posterior`.
  [[nodiscard]] bool bounds_posteriors() const;
  /// The problem states weights, a bound on a posterior or a price for guesses.
  [[nodiscard]] bool speaks_of_chance() const;
  /// The most that the observer of any secret knows.
  [[nodiscard]] Knowledge greatest_knowledge() const;
  /// A secret's certificates, for all that is hidden from its observer.
  [[nodiscard]] ltl::SignalSet certificates(std::size_t secret,
                                            const ltl::SignalSet& hidden_set) const;
};

}  // namespace veil::problem
