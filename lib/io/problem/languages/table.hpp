#pragma once

#include "ltl/parse/scope.hpp"
#include "support/text/source.hpp"

namespace veil::io {

/// The words that a table in CSV can follow for ever, as a formula whose latches hold its state.
/// Each column but `state`, `chance` and `next` names a signal or a variable. An empty cell stands
/// for every value, and a row with the chance 0 does not count.
ltl::Formula language_of_table(const text::Source& source, ltl::Scope& scope);

}  // namespace veil::io
