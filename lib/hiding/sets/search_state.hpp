#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hiding/units.hpp"
#include "problem/answer.hpp"

namespace veil::hiding {

/// What a search has proved. It lives apart from the search, so that it outlasts a stop. Its sets
/// are of units; queries and the outcome have all their bits.
class SearchState {
 public:
  /// `form` is that of the answer's machine.
  SearchState(const problem::Problem& problem, problem::Form form)
      : problem_(problem), want_{form} {}

  [[nodiscard]] const problem::Problem& problem() const { return problem_; }
  [[nodiscard]] problem::Want want() const { return want_; }

  /// The query about a set. It wants a machine only if that could be the search's answer.
  [[nodiscard]] problem::Query query(const ltl::SignalSet& hidden) const;

  void record(const ltl::SignalSet& hidden, problem::Result result);
  /// Records a verdict that follows from a recorded one, unless it is known or the answer would
  /// need its machine. Tells whether it did.
  bool infer(const ltl::SignalSet& hidden, problem::Verdict inferred);

  /// What follows for a set by monotonicity.
  [[nodiscard]] problem::Verdict verdict(const ltl::SignalSet& hidden) const;

  /// The maximal sets among those that failed, and the minimal ones among those that worked.
  [[nodiscard]] const std::vector<ltl::SignalSet>& failing() const { return failing_; }
  [[nodiscard]] const std::vector<ltl::SignalSet>& working() const { return working_; }

  /// The cheapest set that worked, within the budget or not.
  [[nodiscard]] const std::optional<problem::Choice>& best() const { return best_; }

  /// Records that every set that costs less fails.
  void raise_lower_bound(problem::Cost bound);
  [[nodiscard]] bool best_is_optimal() const { return best_ && lower_bound_ >= best_->cost; }

  /// Sums up. `complete` says that the search left no set undecided that its goal asks about.
  problem::SearchOutcome conclude(problem::Goal goal, bool complete);

  [[nodiscard]] problem::Choice whole(const problem::Choice& choice) const;

 private:
  void keep(const ltl::SignalSet& hidden, problem::Verdict proved);
  [[nodiscard]] bool is_affordable(problem::Cost cost) const;
  [[nodiscard]] bool improves(const ltl::SignalSet& hidden) const;
  [[nodiscard]] std::vector<problem::Choice> minimal_sets() const;

  const problem::Problem& problem_;
  problem::Want want_;
  std::vector<ltl::SignalSet> failing_;
  std::vector<ltl::SignalSet> working_;
  std::optional<problem::Choice> best_;
  problem::Cost lower_bound_ = 0;
  problem::Result best_result_;
  problem::Result refutation_;
  std::string last_unknown_;
  std::size_t answers_ = 0;
};

}  // namespace veil::hiding
