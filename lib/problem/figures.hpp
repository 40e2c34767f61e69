#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ltl/formula/lasso.hpp"
#include "problem/quantities.hpp"

/// What is measured of a machine. A Rational is proved. A double is computed from all runs in
/// floating point, and an Estimate is sampled; no verdict rests on either.
namespace veil::problem {

struct Estimate {
  double value = 0;
  double error = 0;  ///< three standard errors
};

/// What an observer has seen, and how sure that makes her.
struct ViewOfSecret {
  /// For each step, the signals that she sees to be true.
  std::vector<ltl::SignalSet> steps;
  Rational posterior;
  double prior = 0;  ///< at its last step
};

/// How well the observer of one step secret can guess it.
struct Posterior {
  std::size_t horizon = 0;
  /// The horizon is shorter than was asked, because there are too many views.
  bool is_cut_short = false;
  ViewOfSecret worst;  ///< within the horizon
  double prior = 0;    ///< this and the next are at the horizon's last step
  double accuracy = 0;

  Rational bound = 1;    ///< no view ever has a higher posterior
  ViewOfSecret highest;  ///< among all views that were found, of any length

  struct LongRun {
    Estimate prior;
    Estimate accuracy;
    Estimate blind;
  } long_run;

  /// One sampled run: for each step, her posterior and whether the secret holds.
  std::vector<std::pair<double, bool>> sample;
};

/// The mean running cost of a machine.
struct Average {
  double value = 0;
  std::optional<Rational> exact;  ///< the value, if it is proved
  std::optional<double> error;    ///< present if the value is sampled
  /// For the worst average, a run that has it.
  std::optional<ltl::Lasso> dearest;
  /// From a synthesizer: no machine that solves the problem has a lower average.
  std::optional<Rational> lower_bound;

  [[nodiscard]] bool is_optimal() const { return exact && lower_bound && *exact <= *lower_bound; }
};

struct Figures {
  /// By secret, if they are asked for. A secret that has no posterior has none here.
  std::optional<std::vector<std::optional<Posterior>>> posteriors;
  std::optional<Average> average;
  /// Why figures that were asked for are missing.
  std::optional<std::string> unmeasured;
};

}  // namespace veil::problem
