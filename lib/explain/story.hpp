#pragma once

#include <optional>

#include <functional>

#include "problem/answer.hpp"

namespace veil::explain {

/// Makes a pipeline for a part of the problem, which outlives it.
using Pipelines = std::function<problem::Solver(const problem::Problem&, problem::Privacy)>;

/// Plays the core's counter-strategy against a machine that achieves the core but for one part.
/// Against a machine that does not even try, the play would show nothing of the conflict.
///
/// There is no story where no single strategy refutes. Throws runtime::Stopped.
std::optional<problem::Story> find_story(const problem::Problem& problem,
                                         const Pipelines& pipelines, problem::Privacy privacy,
                                         const problem::Core& core);

/// Finds the step at which each violation shows, and puts the earliest first. That takes the
/// conjuncts' automata, which a story can do without if time runs out.
void add_failing_steps(const problem::Problem& problem, problem::Story& story);

}  // namespace veil::explain
