#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ltl/formula/lasso.hpp"
#include "problem/figures.hpp"
#include "problem/query.hpp"

/// What the tools have to say, before it is put in any format.
namespace veil::problem {

enum class Goal : std::uint8_t { cheapest, all_minimal };

struct Choice {
  ltl::SignalSet hidden;
  Cost cost = 0;  ///< with a window, that of the masks in one; `hidden` is then not charged

  friend bool operator==(const Choice&, const Choice&) = default;
};

enum class Cause : std::uint8_t {
  specification,  ///< it is unrealizable without any secret
  secrets,        ///< some leak with the given set hidden, or else with all that may be
  budget,         ///< a dearer set works
};

/// Why a problem is unrealizable.
struct Explanation {
  Cause cause = Cause::specification;
  /// For Cause::secrets: a group that cannot be kept together, as indices into Problem::secrets.
  std::vector<std::size_t> secrets;
  /// For Cause::budget: a set that works. Its cost is a budget that would do.
  Choice sufficient;
  /// It is proved that no secret can leave the group, or that no smaller budget would do.
  bool minimal = false;
};

struct SearchOutcome {
  /// The verdict on the whole problem, and the machine for `choice`. The stats are those of the
  /// deciding query, and after a search "search_queries" and "search_seconds".
  Result result;
  /// The given set, or if the verdict is realizable the best one found.
  Choice choice;
  /// It is proved that no cheaper set works. A given set is compared with no other.
  bool optimal = false;
  /// It is proved that no set below this cost works.
  Cost lower_bound = 0;
  Goal goal = Goal::cheapest;
  /// For Goal::all_minimal: the minimal sets within the budget, by rising cost.
  std::vector<Choice> minimal_sets;
  /// For Goal::all_minimal: it is proved that the list has no gap.
  bool all_listed = false;
  /// Absent if the verdict is not unrealizable, or none was wanted or found in time.
  std::optional<Explanation> explanation;
};

/// Parts of a problem that cannot be had together.
struct Core {
  std::vector<std::size_t> conjuncts;  ///< ascending indices into Problem::conjuncts
  std::vector<std::size_t> secrets;
  bool minimal = false;  ///< it is proved that with any one left out, the rest can
};

/// A computation on which a secret is not kept.
struct Leak {
  ltl::Lasso computation;  ///< under certified privacy, with the certificates
  /// The value that the observer deduces. Absent for a bad certificate, which reveals nothing.
  std::optional<bool> revealed;
  /// For a step secret: the step of which she learns it, and the step at which she does.
  std::optional<std::size_t> step;
  std::optional<std::size_t> known_at;
  /// For independence: a run with other secret inputs, which looks different at step `known_at`.
  /// Either run ends there, without a cycle, if the machine's state does not soon repeat.
  std::optional<ltl::Lasso> twin;
};

/// A way in which an answer may not mean what the user meant.
struct Warning {
  enum class Kind : std::uint8_t {
    premise,
    first_step,
    assumptions_defeated,
    weak_observer,
    secret_avoided,
    other_hidden_set,    ///< a machine was not judged under the set that its file names
    assumptions_broken,  ///< by a row of a trace
    open_choice,         ///< a trace did not fix all that the machine does
    likely_guess,        ///< she is never sure of a secret, but some view all but tells her
    other_outputs,       ///< a trace's own outputs are not the machine's
    unmeasured,          ///< a replay lacks the figures that were asked for
    foreign_circuit,     ///< a circuit from another tool may not mean what it is taken to
    large_code,          ///< the machine in C may not fit a small device
  };

  Kind kind;
  std::string message;
  std::optional<std::size_t> secret;  ///< the one that it is about
  std::optional<Leak> leak;           ///< of that secret, to a better-informed observer
};

/// What is proved about an answer beyond its verdict. A check that ran out of time adds nothing.
struct Caveats {
  std::vector<Warning> warnings;
  /// The machine is private even if every observer knows this much.
  std::optional<Knowledge> withstands;
  /// Hidden inputs that a kept step secret speaks of, and on which its observer's view depends.
  ltl::SignalSet view_depends_on;
};

/// One play of a counter-strategy against a machine that achieves all of a core but one part.
struct Story {
  struct Violation {
    std::size_t conjunct;
    /// The first step after which nothing can satisfy it. Absent if only the whole play shows it.
    std::optional<std::size_t> step;
  };

  ltl::Lasso play;
  ltl::SignalSet hidden;
  std::vector<Violation> violations;
  std::vector<std::optional<Leak>> leaks;  ///< by secret
};

/// What becomes of the specification's invariants once the inputs keep the assumptions again.
enum class Recovery : std::uint8_t {
  no_invariants,
  at_once,     ///< they hold in each step that keeps the assumptions
  eventually,  ///< they hold after a bounded number of such steps
  not_proved,  ///< they may stay broken
};

/// What a running controller does about a broken assumption.
struct Vigilance {
  /// It notices each assumption that a finite run can break. If not, it notices some.
  bool is_complete = true;
  Recovery recovery = Recovery::no_invariants;
  std::size_t steps_to_recover = 0;  ///< at most
};

/// A synthesizer's answer. If it is unrealizable, `outcome.result.controller` is the
/// counter-strategy that was asked for, and `outcome.choice.hidden` the set that it beats.
struct Synthesis {
  Privacy privacy;
  SearchOutcome outcome;
  /// The bound that an unrealizable verdict is about.
  std::optional<std::uint32_t> max_states;
  /// If the smallest machine was asked for: whether this is proved to be one.
  std::optional<bool> smallest;
  /// The judge accepts the machine, or a counter-strategy.
  bool verified = false;
  /// Why an unrealizable verdict lacks the counter-strategy, or the check, that was asked for.
  std::optional<std::string> no_counter_strategy;
  std::optional<std::string> unverified;
  std::optional<Core> core;
  std::optional<Story> story;
  Caveats caveats;
  /// Without coins there is no machine, or none was found, and it is proved that with them there
  /// is.
  bool coins_would_help = false;
  /// With a window, the same problem with one set hidden throughout. Its costs are for a window.
  std::optional<SearchOutcome> fixed_set;
  Figures figures;
  /// For the secrets that want the least bound: it is proved that no machine keeps this one.
  std::optional<Rational> refuted_posterior;
  /// Chances were rounded to fair coins, each by less than this.
  std::optional<Rational> rounding;
  /// What was under way when a limit stopped the run. Empty if none did.
  std::string stage_at_limit;
  /// Present if the machine is to be run, and a step can break the assumptions.
  std::optional<Vigilance> vigilance;
  /// For a machine in C, an estimate of its compiled code and tables, in bytes.
  std::optional<std::size_t> code_bytes;

  [[nodiscard]] Verdict verdict() const { return outcome.result.verdict; }
};

struct Judgement {
  /// A computation that violates the specification, or on which an output leaves its range.
  std::optional<ltl::Lasso> violation;
  std::vector<std::optional<Leak>> leaks;  ///< by secret
  base::Stats stats;
  /// With a window: the most that the masks cost in one, on any run.
  std::optional<Cost> window_cost;
  /// That is more than the problem's budget.
  bool over_budget = false;
  /// The secrets for which some view passes `max_posterior`.
  std::vector<std::size_t> guessed;
  /// The secrets that were not judged in time, after something else was found violated.
  std::vector<std::size_t> undecided;
  bool over_average = false;  ///< the average cost passes `max_average`
  /// The violation breaks the assumptions, and is one only because an output leaves its range.
  bool leaves_range = false;

  [[nodiscard]] bool has_leak() const {
    return std::ranges::any_of(leaks, &std::optional<Leak>::has_value);
  }
  [[nodiscard]] bool holds() const {
    return !violation && !has_leak() && !over_budget && guessed.empty() && !over_average;
  }
};

/// The answer about a given machine.
struct MachineCheck {
  Privacy privacy;
  machine::Controller controller;
  /// Some edge does not fix all outputs, and every choice was judged.
  bool has_free_outputs;
  /// The set under which `judgement` was made.
  ltl::SignalSet hidden;
  Judgement judgement;
  /// Present if the problem left the hidden set open.
  std::optional<SearchOutcome> search;
  Caveats caveats;
  Figures figures;
};

struct CounterJudgement {
  /// A play that the system wins.
  std::optional<ltl::Lasso> escape;
  bool breaks_assumptions = false;  ///< that is how it wins
  base::Stats stats;

  [[nodiscard]] bool holds() const { return !escape; }
};

/// The answer about a given counter-strategy.
struct CounterCheck {
  Privacy privacy;
  machine::Controller controller;
  ltl::SignalSet hidden;
  CounterJudgement judgement;
  Caveats caveats;
};

/// The first time that an observer learns a secret.
struct Disclosure {
  std::size_t known_at;
  std::optional<std::size_t> step;  ///< for a step secret, the step that she learns it of
  bool value = true;
};

/// A machine's run on a log of inputs.
struct Replay {
  ltl::SignalSet hidden;
  ltl::SignalSet signals;  ///< those that the machine reads or sets, certificates aside
  std::vector<std::string> coin_names;  ///< of coin 0, coin 1, ..., as the machine's file has them
  std::vector<ltl::SignalSet> steps;
  std::vector<std::optional<Disclosure>> disclosures;  ///< by secret
  /// From this step on the assumptions are broken, and what she knows is not defined.
  std::optional<std::size_t> broken_at;
  Caveats caveats;
  /// If they are asked for: by secret, her posterior in each step before the assumptions break.
  std::vector<std::optional<std::vector<double>>> posteriors;
  /// With a running cost: that of each such step, guesses aside.
  std::optional<std::vector<Rational>> costs;
};

/// Two words that agree outside the hidden set and disagree on a secret. Their prefixes have one
/// length, and so have their cycles.
struct IndistinguishablePair {
  ltl::Lasso run;          ///< a computation of the machine
  ltl::Lasso alternative;  ///< a word that the observer deems possible
  bool value;              ///< of the secret on `run`
  /// For a step secret, the step at which they disagree. They may look different after its
  /// hindsight.
  std::optional<std::size_t> step;
};

/// For each secret, an example of how it is kept, if one was found. It may be cut short.
using Examples = std::vector<std::optional<IndistinguishablePair>>;

}  // namespace veil::problem
