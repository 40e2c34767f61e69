#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "explain/allowance.hpp"
#include "problem/answer.hpp"

/// The checks that an answer means what the user thinks.
namespace veil::explain {

/// The checks behind the warnings take at most as long as the answer did, or a moment that nobody
/// notices.
Allowance allowance_for_caveats(runtime::Seconds time_to_answer);

/// A machine answers every input, so it cannot defeat assumptions about inputs alone.
bool can_defeat_assumptions(const problem::Problem& problem);

/// The warnings that need no machine.
problem::Caveats caveats_of(const problem::Problem& problem);

/// What is known of a machine.
struct Promise {
  const machine::Controller& controller;
  ltl::SignalSet hidden;
  std::vector<std::size_t> kept;  ///< the secrets that it keeps
  bool meets_spec = true;
};

problem::Caveats caveats_of(const problem::Problem& problem, const Promise& promise,
                            const Allowance& allowance);

/// A warning if a machine's file names another hidden set than the one that it was judged under.
std::optional<problem::Warning> other_hidden_set(const problem::Problem& problem,
                                                 const std::optional<ltl::SignalSet>& own,
                                                 const ltl::SignalSet& judged);

/// Adds to a leak of a whole-run secret the step at which she learns it, if a finite prefix tells.
void add_known_at(const problem::Problem& problem, const machine::Controller& controller,
                  std::size_t secret, const ltl::SignalSet& hidden, problem::Leak& leak);

/// A warning if a machine in C is too large for many microcontrollers.
std::optional<problem::Warning> large_code(std::size_t bytes);

}  // namespace veil::explain
