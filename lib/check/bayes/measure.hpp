#pragma once

#include <cstddef>
#include <optional>

#include "check/bayes/chain.hpp"
#include "problem/figures.hpp"

namespace veil::check {

/// Which figures a user asks for, beside those that the problem implies.
struct Measurement {
  bool posteriors = false;
  std::optional<std::size_t> horizon;

  [[nodiscard]] bool has_posteriors(const problem::Problem& problem) const {
    return posteriors || horizon || problem.speaks_of_chance();
  }
};

/// A chain of this size takes about a gigabyte.
inline constexpr std::size_t max_chain_edges = 6'000'000;

/// Adds the posteriors and the average of a machine to `figures`, each as soon as it is there, so
/// that a limit loses only the rest. Throws NoProbabilities and runtime::Stopped.
void measure(const problem::Problem& problem, const machine::Controller& controller,
             const ltl::SignalSet& hidden, const Measurement& measurement,
             problem::Figures& figures);

/// Only the average cost, with that of her guesses. The problem must have a running cost. Throws
/// NoProbabilities if the machine has none.
problem::Average average_of(const problem::Problem& problem, const machine::Controller& controller,
                            const ltl::SignalSet& hidden);

}  // namespace veil::check
