#pragma once

#include "io/formats/aiger.hpp"
#include "ltl/parse/scope.hpp"

namespace veil::io {

/// The computations of a circuit, as a formula over the signals that its ports name. Its latches
/// become latches of the formula, so its states are not listed. The exception is a circuit with a
/// register whose first value is open and shown at no output: that needs an automaton, which is
/// added to the given ones. Inputs that no gate reads, such as the clock, need not be signals.
ltl::Formula language_of(Aiger circuit, const text::Source& source,
                         const automata::GivenAutomata& given, ltl::Scope& scope);

/// Lets the scope's vocabulary infer the signals of that formula.
void mention_ports(Aiger circuit, const text::Source& source, ltl::Scope& scope);

}  // namespace veil::io
