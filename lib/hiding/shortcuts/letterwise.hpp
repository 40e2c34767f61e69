#pragma once

#include <optional>

#include "problem/problem.hpp"

namespace veil::hiding {

/// A hidden set with which every machine for the specification has plain privacy: for each fact,
/// some rewriting of the hidden signals, letter by letter and without memory, turns every word of
/// A ∧ φ into a word of K on which the fact is false. It is the cheapest set that LetterConditions
/// can prove so. There is none if an observer knows the machine.
std::optional<ltl::SignalSet> cheapest_letterwise_set(const problem::Problem& problem);

}  // namespace veil::hiding
