#pragma once

#include "model/system/system.hpp"

namespace veil::symbolic {

/// A set of states that holds the initial one, and that no play leaves while it takes only `open`
/// transitions from `states`. `step` agrees with that of the system on those transitions.
///
/// It follows only the latches whose image needs no further variables: those that copy a signal,
/// those that are true after step 0, and those that stay false. So it is cheap on any system, and
/// exact on one that merely remembers the last letter.
dd::Diagram invariant(const model::System& system, const dd::Substitution& step,
                      const dd::Diagram& open, const dd::Diagram& states);

}  // namespace veil::symbolic
