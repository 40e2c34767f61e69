#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "hiding/shortcuts/word_pairs.hpp"
#include "hiding/shortcuts/word_search.hpp"

namespace veil::hiding {

/// Refutes hidden sets without a game. The environment announces all its inputs, and even so every
/// computation that meets the specification leaks. That takes only words and their alternatives,
/// so it is cheap to go on until just the signals that the leak really uses stay visible.
///
/// It sees only whole-run secrets, and nothing that needs an environment which reacts. A refutation
/// holds under either kind of privacy. It belongs to one thread at a time.
class LeakAnalysis {
 public:
  explicit LeakAnalysis(const problem::Problem& problem);

  /// A set with which the problem is unrealizable and that includes `hidden`, if one is found.
  std::optional<ltl::SignalSet> failing_superset(const ltl::SignalSet& hidden);

 private:
  /// On given inputs, the computations with one fact, each beside a word without it.
  struct Alternatives {
    WordSearch::Conjunction pairs;
    std::vector<ltl::SignalSet> differences;  ///< some pair differs in no more than each of these
    std::vector<ltl::SignalSet> exposing;     ///< and no pair in no more than one of these
  };

  /// One sequence of inputs, on which the assumptions hold whatever the machine does.
  struct Scenario {
    ltl::Lasso inputs;
    /// For some computations on it that meet the specification, the facts that hold.
    std::vector<std::vector<std::size_t>> outcomes;
    std::vector<std::vector<std::size_t>> unavoidable;  ///< each has a fact of each of these
    std::map<std::size_t, Alternatives> alternatives;   ///< by fact
  };

  void add_scenario(ltl::Lasso word);
  bool refutes(Scenario& scenario, const ltl::SignalSet& hidden);
  check::ProductSearch computation_without(const Scenario& scenario,
                                           const std::vector<std::size_t>& facts);
  std::vector<std::size_t> facts_on(const ltl::Lasso& word);
  /// Whether the fact is revealed on every computation of the scenario on which it holds.
  bool is_exposed(Scenario& scenario, std::size_t fact, const ltl::SignalSet& hidden);
  Alternatives& alternatives_to(Scenario& scenario, std::size_t fact);
  [[nodiscard]] ltl::SignalSet differences_in(const ltl::Lasso& pair) const;

  const problem::Problem& problem_;
  std::vector<SecretFact> facts_;
  WordPairs pairs_;
  WordSearch words_;
  std::size_t max_arcs_ = 0;                                   ///< of each product, for now
  WordSearch::Conjunction computations_;                       ///< that satisfy A and φ
  std::map<std::size_t, WordSearch::Conjunction> with_views_;  ///< and a word of K, by observer
  std::deque<Scenario> scenarios_;                             ///< the last to refute comes first
};

}  // namespace veil::hiding
