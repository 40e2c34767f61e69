#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "check/bayes/chain.hpp"
#include "check/bayes/views.hpp"
#include "problem/figures.hpp"

namespace veil::check {

/// The observer of one step secret, who knows the machine and the weights and applies Bayes' rule.
class BayesianObserver {
 public:
  /// `hidden` is hidden from everyone. The secret must have a guessed formula, and the problem and
  /// the chain must outlive the observer. Throws NoProbabilities.
  BayesianObserver(const problem::Problem& problem, const Chain& chain, std::size_t secret,
                   const ltl::SignalSet& hidden);

  /// All her figures. Without a horizon, it goes as far as is cheap. It works hardest on the bound
  /// that the secret asks for, until it has a proof of it or a view against it.
  [[nodiscard]] problem::Posterior measure(std::optional<std::size_t> horizon) const;
  /// A bound for all time that takes no search.
  [[nodiscard]] Rational quick_bound() const;
  [[nodiscard]] problem::Posterior::LongRun long_run() const;
  /// A view with a high posterior that passes the prior by `lead`, if a short search finds one.
  [[nodiscard]] std::optional<problem::ViewOfSecret> likely_guess(double lead) const;
  /// Her posterior in each step of a run, up to the first that she deems impossible.
  [[nodiscard]] std::vector<double> posteriors_along(const std::vector<ltl::SignalSet>& run) const;

 private:
  [[nodiscard]] problem::ViewOfSecret confirmed(const Observations& view) const;
  void consider(const Observations& view, problem::Posterior& figures) const;
  void tighten(Rational bound, std::size_t operations, problem::Posterior& figures) const;
  void narrow_gap(problem::Posterior& figures) const;

  const problem::Problem& problem_;
  const Chain& chain_;
  std::size_t secret_;
  problem::Observer observer_;
  base::Numbering<ltl::SignalSet> observations_;
  std::vector<Observation> sight_;  ///< by letter
  Filter<Rational> exact_;
  Filter<double> filter_;
};

}  // namespace veil::check
