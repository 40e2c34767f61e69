#pragma once

#include <memory>

#include "check/listed/factor.hpp"
#include "check/observer/estimator.hpp"

namespace veil::check {

/// The words whose view fits no fair path of the estimator's system. It is the construction of
/// [Piterman06] with beliefs for labels, so the system's states are never listed.
Factor unexplained_words(std::shared_ptr<Estimator> estimator);

}  // namespace veil::check
