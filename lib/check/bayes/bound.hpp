#pragma once

#include <optional>

#include "check/bayes/views.hpp"

/// Bounds on the posterior that hold for all time. Each is proved in exact arithmetic.
namespace veil::check {

/// The highest posterior of an observer who is told the state before each step. The real observer's
/// posterior is a mixture of hers.
Rational told_bound(const Filter<Rational>& filter);

struct Attempt {
  bool is_proved = false;
  /// If not empty, a view that seems to pass the bound. It is yet to be confirmed.
  Observations suspect;
};

/// Follows all views forwards, which ends if she can have only finitely many beliefs. Returns a
/// view with the highest posterior of all, and that posterior.
std::optional<std::pair<Observations, Rational>> highest_of_finitely_many(
    const Filter<Rational>& filter, numbers::Effort& effort);

/// Goes backwards from the bound. That it holds after some further observations is a linear
/// inequality on her belief. The search collects such inequalities until they imply those that are
/// one step longer; if her first belief meets them all, so does every later one.
Attempt prove_bound(const Filter<Rational>& filter, const Rational& bound, numbers::Effort& effort);

}  // namespace veil::check
