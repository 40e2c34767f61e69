#pragma once

#include <optional>

#include "problem/answer.hpp"

namespace veil::check {

/// Two runs that can still satisfy the assumptions and agree on the coins and on all inputs but
/// `inputs`, up to a step in which the observer sees a difference. Absent if her view is
/// independent of those inputs. Throws text::InputError unless the machine is deterministic. A run
/// whose state does not soon repeat has no cycle, and ends with that step.
std::optional<problem::Leak> find_dependence(const problem::Problem& problem,
                                             const machine::Controller& controller,
                                             const ltl::SignalSet& inputs,
                                             const problem::Observer& observer);

/// Whether some output depends on an input that the problem makes unobservable.
bool reads_unobservable(const problem::Problem& problem, const machine::Controller& controller);

}  // namespace veil::check
