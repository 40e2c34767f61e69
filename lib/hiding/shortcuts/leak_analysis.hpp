#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "hiding/shortcuts/word_pairs.hpp"
#include "hiding/shortcuts/word_search.hpp"

namespace veil::hiding {

/// Refutes hidden sets without a game. It looks for a sequence of inputs on which every computation
/// that meets the specification leaks, even if the machine knows all inputs in advance. That takes
/// only searches for words, so it is cheap to enlarge the refuted set until just the signals that
/// the leak really uses stay visible.
///
/// It sees only whole-run secrets, and nothing that needs an environment which reacts. A refutation
/// holds under either kind of privacy. It belongs to one thread at a time.
class LeakAnalysis {
 public:
  explicit LeakAnalysis(const problem::Problem& problem);

  /// A set with which the problem is unrealizable and that includes `hidden`, if one is found.
  std::optional<ltl::SignalSet> failing_superset(const ltl::SignalSet& hidden);

 private:
  /// The pairs of a computation on which one fact holds, and an alternative word on which it does
  /// not.
  struct Alternatives {
    WordSearch::Conjunction pairs;
    /// For each of these sets, some pair differs only in its signals.
    std::vector<ltl::SignalSet> differences;
    /// For each of these sets, no pair does, so hiding just that set exposes the fact.
    std::vector<ltl::SignalSet> exposing;
  };

  /// One sequence of inputs, on which the assumptions hold whatever the machine does.
  struct Scenario {
    ltl::Lasso inputs;
    /// For some computations on it that meet the specification, the facts that hold.
    std::vector<std::vector<std::size_t>> outcomes;
    /// Sets of facts. Every computation on these inputs has a fact of each set.
    std::vector<std::vector<std::size_t>> unavoidable;
    std::map<std::size_t, Alternatives> alternatives;  ///< by fact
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
  /// The present limit on the size of a search for a word.
  std::size_t max_arcs_ = 0;
  /// The computations that satisfy A and φ.
  WordSearch::Conjunction computations_;
  /// By observer, those computations, each beside a word of her K.
  std::map<std::size_t, WordSearch::Conjunction> with_views_;
  /// The scenario that last refuted a set comes first.
  std::deque<Scenario> scenarios_;
};

}  // namespace veil::hiding
