#pragma once

#include "check/bayes/measure.hpp"
#include "hiding/sets/search.hpp"
#include "io/machine/machine.hpp"
#include "problem/answer.hpp"
#include "problem/problem.hpp"

namespace veil::driver {

/// Judges a given machine. If the problem fixes no hidden set, plain privacy takes the cheapest
/// that works, and certified privacy the one that the machine has certificates for. Throws
/// runtime::Stopped if the run is stopped before there is a verdict, or if a bound is neither
/// proved nor refuted.
problem::MachineCheck check_machine(const problem::Problem& problem,
                                    const io::LoadedMachine& machine, problem::Privacy privacy,
                                    hiding::SearchOptions options,
                                    const check::Measurement& measurement = {});

/// Judges a given counter-strategy, under the problem's hidden set or else with all hidden that may
/// be. An observer who knows the machine counts as one who knows the specification. Throws as
/// above.
problem::CounterCheck check_counter_strategy(const problem::Problem& problem,
                                             const io::LoadedMachine& strategy,
                                             problem::Privacy privacy);

}  // namespace veil::driver
