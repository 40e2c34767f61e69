#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "check/listed/factor.hpp"
#include "check/observer/estimator.hpp"
#include "problem/answer.hpp"

namespace veil::check {

/// A step secret, as its observer reasons about it. The alibis of a step are the states of her
/// belief that some path reaches with the secret false at that step. She knows the secret of that
/// step once none is left.
struct StepSecret {
  std::shared_ptr<Estimator> observer;
  dd::Diagram innocent;  ///< the steps of her system at which the secret is false
  ltl::Hindsight hindsight;
};

/// A fair path of `runs` on which she comes to know the secret, as early as on any. The system
/// reads all of the observer's signals.
std::optional<problem::Leak> find_leak(SymbolicModel& model, const TransitionSystem& runs,
                                       const StepSecret& secret);

/// The words on which she never knows it, as a deterministic safety automaton.
Factor opaque_words(StepSecret secret);

}  // namespace veil::check
