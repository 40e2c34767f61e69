#pragma once

#include <cstddef>
#include <vector>

#include "automata/letters.hpp"
#include "problem/problem.hpp"

namespace veil::hiding {

/// What an observer must never be sure of. A computation keeps a whole-run secret if, for each of
/// its facts that holds, her view has a word on which it does not.
struct SecretFact {
  ltl::Formula formula;  ///< the trigger and one value of the secret, or a step secret
  std::size_t observer;
  bool is_about_steps;
};
std::vector<SecretFact> facts_of(const problem::Problem& problem);

/// A computation beside an alternative to it, which is spelled by a copy of each signal.
class WordPairs {
 public:
  explicit WordPairs(const problem::Problem& problem);

  /// Each signal stands beside its copy in the order of variables.
  [[nodiscard]] const dd::Manager& manager() const { return manager_; }
  const dd::Diagram& letters(ltl::Formula boolean) { return letters_(boolean); }

  /// The formula as it reads on the alternative.
  [[nodiscard]] ltl::Formula primed(ltl::Formula formula) const;
  [[nodiscard]] const std::vector<ltl::Signal>& copies() const { return copies_; }  ///< by signal
  /// The pairs of letters that agree on these signals.
  [[nodiscard]] dd::Diagram agreement(const ltl::SignalSet& signals) const;
  /// What an observer sees while `hidden` is hidden from all.
  [[nodiscard]] ltl::SignalSet visible(std::size_t observer, const ltl::SignalSet& hidden) const;

  /// What the observer knows of every run, the paper's K. If she knows the machine, the
  /// specification stands in for it, which allows more words.
  [[nodiscard]] ltl::Formula known_to(std::size_t observer) const;

 private:
  const problem::Problem& problem_;
  std::vector<ltl::Signal> copies_;
  dd::Manager manager_;
  automata::Letters letters_;
};

}  // namespace veil::hiding
