#pragma once

#include <vector>

#include "model/system/monitors.hpp"
#include "problem/problem.hpp"

namespace veil::knowledge {

/// Who sets what in a step, each as a conjunction of variables. The system's early signals, which
/// it sets before the inputs, are part of the situation: it chose them at the end of the step
/// before.
struct Players {
  dd::Diagram early;
  dd::Diagram inputs;
  dd::Diagram late;
  /// Each early signal, with the variable for its value in the next step.
  dd::Substitution announced;
  /// The late signals and those variables.
  dd::Diagram choices;
  dd::Diagram unmasked;  ///< no mask is set
};

/// What the assumptions mean for a game. Nothing is asked of a computation that breaks them, and
/// the observer rules it out. If they mention outputs, the machine may be able to bring that about.
struct Assumptions {
  /// The steps after which some word still satisfies them.
  dd::Diagram legal;
  /// The situations from which the system can force an illegal step, and sets no mask on the way.
  dd::Diagram defeated;
  /// The steps that are illegal or lead there, and announce no mask.
  dd::Diagram escapes;
  /// In each situation the steps that force an illegal one soonest, or else any without a mask.
  dd::Diagram attractor_strategy;
  /// The conjuncts that are not safety.
  ltl::Formula liveness;
  bool mention_outputs = false;
  /// The system can break them in no other way, and a machine that makes only legal steps has a
  /// computation that satisfies them after each prefix.
  bool are_exact = true;
};

/// It is G of a formula that does not look ahead, so the latches of the past tell where it fails.
inline bool is_past_invariant(ltl::Formula f) {
  return f.is(ltl::Op::always) && !f[0].has_future();
}

bool assumptions_mention_outputs(const problem::Problem& problem);

/// Adds the monitors of the problem's assumptions, given as conjuncts. If `is_relaxed`, a situation
/// also counts as defeated if it is merely not proved that the environment can satisfy them from
/// there.
Assumptions analyse_assumptions(const problem::Problem& problem,
                                const std::vector<ltl::Formula>& conjuncts, model::System& system,
                                automata::Compiler& compiler, const Players& players,
                                bool is_relaxed);

}  // namespace veil::knowledge
