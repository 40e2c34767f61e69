#include "hiding/sets/search_state.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::hiding {

using ltl::SignalSet;
using problem::Cost;
using problem::Verdict;

problem::Query SearchState::query(const SignalSet& hidden) const {
  const bool may_be_answer = improves(hidden) && is_affordable(problem_.cost_of(hidden));
  return problem::query_for(problem_, problem_.signals.whole(hidden),
                            may_be_answer ? want_ : problem::Want::verdict);
}

void SearchState::record(const SignalSet& hidden, problem::Result result) {
  ++answers_;
  if (verdict(hidden) != Verdict::unknown) return;
  keep(hidden, result.verdict);
  if (result.verdict == Verdict::unknown) {
    last_unknown_ = std::move(result.reason);
  } else if (result.verdict == Verdict::unrealizable) {
    // The statistics should describe the problem, and the last query may be a trivial one.
    if (base::seconds_in(result.stats) >= base::seconds_in(refutation_.stats))
      refutation_ = std::move(result);
  } else if (improves(hidden)) {
    best_ = problem::Choice{hidden, problem_.cost_of(hidden)};
    best_result_ = std::move(result);
    runtime::report("cost at most", std::to_string(best_->cost));
  }
}

bool SearchState::infer(const SignalSet& hidden, Verdict inferred) {
  const bool needs_machine = inferred == Verdict::realizable && improves(hidden);
  if (needs_machine || verdict(hidden) != Verdict::unknown) return false;
  keep(hidden, inferred);
  return true;
}

void SearchState::keep(const SignalSet& hidden, Verdict proved) {
  if (proved == Verdict::unrealizable) {
    std::erase_if(failing_, [&](const SignalSet& set) { return base::is_subset(set, hidden); });
    failing_.push_back(hidden);
  } else if (proved == Verdict::realizable) {
    std::erase_if(working_, [&](const SignalSet& set) { return base::is_subset(hidden, set); });
    working_.push_back(hidden);
  }
}

Verdict SearchState::verdict(const SignalSet& hidden) const {
  for (const SignalSet& set : working_) {
    if (base::is_subset(set, hidden)) return Verdict::realizable;
  }
  for (const SignalSet& set : failing_) {
    if (base::is_subset(hidden, set)) return Verdict::unrealizable;
  }
  return Verdict::unknown;
}

void SearchState::raise_lower_bound(Cost bound) {
  if (best_) bound = std::min(bound, best_->cost);
  if (bound <= lower_bound_) return;
  lower_bound_ = bound;
  runtime::report("cost at least", std::to_string(bound));
}

problem::SearchOutcome SearchState::conclude(problem::Goal goal, bool complete) {
  problem::SearchOutcome outcome{.lower_bound = lower_bound_};
  if (best_ && is_affordable(best_->cost)) {
    outcome.result = std::move(best_result_);
    outcome.choice = whole(*best_);
    outcome.optimal = best_is_optimal();
  } else if (complete || !is_affordable(lower_bound_)) {
    outcome.result = std::move(refutation_);
  } else {
    outcome.result.reason = last_unknown_;
  }
  if (goal == problem::Goal::all_minimal) {
    outcome.minimal_sets = minimal_sets();
    outcome.all_listed = complete;
  }
  outcome.result.stats["search_queries"] = static_cast<double>(answers_);
  return outcome;
}

problem::Choice SearchState::whole(const problem::Choice& choice) const {
  return {problem_.signals.whole(choice.hidden), choice.cost};
}

bool SearchState::is_affordable(Cost cost) const {
  return !problem_.budget || cost <= *problem_.budget;
}

bool SearchState::improves(const SignalSet& hidden) const {
  return !best_ || problem_.cost_of(hidden) < best_->cost || base::is_subset(hidden, best_->hidden);
}

std::vector<problem::Choice> SearchState::minimal_sets() const {
  std::vector<problem::Choice> minimal;
  for (const SignalSet& set : working_) {
    const auto is_needed = [&](ltl::Signal signal) {
      return verdict(base::set_difference(set, {signal})) == Verdict::unrealizable;
    };
    const Cost cost = problem_.cost_of(set);
    if (is_affordable(cost) && std::ranges::all_of(set, is_needed))
      minimal.push_back(whole({set, cost}));
  }
  std::ranges::sort(minimal, {},
                    [](const problem::Choice& c) { return std::tie(c.cost, c.hidden); });
  return minimal;
}

}  // namespace veil::hiding
