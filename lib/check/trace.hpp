#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "problem/answer.hpp"

/// The definitions on one word at a time. An observer who knows the transducer knows `machine`; if
/// that is null, she knows the specification.
namespace veil::check {

/// The true signals of each of finitely many steps.
using Trace = std::vector<ltl::SignalSet>;

struct Deduction {
  bool value = true;
  /// For a step secret: the latest step, within her hindsight, of which she knows it.
  std::optional<std::size_t> step;
};

/// For each step, what the secret's observer knows of it from the trace up to that step. Once no
/// word of K fits her view, as when the trace breaks the assumptions in her sight, she knows all.
std::vector<std::optional<Deduction>> deductions(const problem::Problem& problem,
                                                 const machine::Controller* machine,
                                                 std::size_t secret, const ltl::SignalSet& hidden,
                                                 const Trace& trace);

/// How the word gives the secret away, if it does. A whole-run secret has a `known_at` too, if a
/// finite prefix tells her.
std::optional<problem::Leak> leak_on(const problem::Problem& problem,
                                     const machine::Controller* machine, std::size_t secret,
                                     const ltl::SignalSet& hidden, const ltl::Lasso& word);

/// `formula` may be any formula of the problem, also one with automata or certificates.
bool satisfies(const problem::Problem& problem, ltl::Formula formula, const ltl::Lasso& word);

/// The first step after which no continuation satisfies the formula. A word may violate a formula
/// and have no such step.
std::optional<std::size_t> first_failure(const problem::Problem& problem, ltl::Formula formula,
                                         const ltl::Lasso& word);
std::optional<std::size_t> first_failure(const problem::Problem& problem, ltl::Formula formula,
                                         const Trace& trace);

}  // namespace veil::check
