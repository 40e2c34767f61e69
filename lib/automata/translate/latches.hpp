#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "automata/automaton.hpp"
#include "ltl/formula/formula.hpp"

/// Latches are given as each one's variable, with the function for its next value.
namespace veil::automata {

/// The latches that are true, as a sorted set.
using Valuation = std::vector<dd::Variable>;

dd::Diagram cube_of(const dd::Manager& manager, const dd::Substitution& latches,
                    const Valuation& valuation);

/// Splits `letters` by the values that they give to latches whose functions read no latch.
/// Throws runtime::TooLarge if that makes over `most` parts.
std::vector<std::pair<Valuation, dd::Diagram>> next_valuations(const dd::Substitution& latches,
                                                               const dd::Diagram& letters,
                                                               std::size_t most = any_size);

/// The automaton of an LTL formula or a leaf with past operators: `build` makes that of a formula
/// that has latches in their place, and the result also keeps track of the latches' values.
Automaton with_past(const dd::Manager& manager, ltl::Formula formula,
                    const std::function<Automaton(const dd::Manager&, ltl::Formula)>& build);

}  // namespace veil::automata
