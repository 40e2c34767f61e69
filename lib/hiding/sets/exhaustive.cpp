#include "hiding/sets/exhaustive.hpp"

#include <queue>
#include <tuple>
#include <utility>

#include "hiding/query_pool.hpp"
#include "support/base/sorted.hpp"

namespace veil::hiding {
namespace {

using problem::Verdict;

/// Yields each set of hideable units once, by rising cost and then size.
class SetsByCost {
 public:
  explicit SetsByCost(const problem::Problem& problem)
      : problem_(problem),
        signals_(by_rising_cost(problem, problem.signals.units(hideable_signals(problem)))) {
    push({}, 0);
  }

  std::optional<problem::Choice> next() {
    if (queue_.empty()) return std::nullopt;
    const auto [cost, size, members, unused] = queue_.top();
    queue_.pop();
    if (unused < signals_.size()) {
      // The next signal joins the set, or replaces its dearest member. Neither makes it cheaper.
      std::vector<ltl::Signal> successor = members;
      successor.push_back(signals_[unused]);
      push(successor, unused + 1);
      if (!members.empty()) {
        successor.erase(successor.end() - 2);
        push(successor, unused + 1);
      }
    }
    return problem::Choice{base::sorted_set(members), cost};
  }

 private:
  /// The cost, the size, the members by rising cost, and the first signal that comes after them.
  using Entry = std::tuple<problem::Cost, std::size_t, std::vector<ltl::Signal>, std::size_t>;

  void push(const std::vector<ltl::Signal>& members, std::size_t unused) {
    queue_.emplace(problem_.cost_of(base::sorted_set(members)), members.size(), members, unused);
  }

  const problem::Problem& problem_;
  std::vector<ltl::Signal> signals_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace

bool search_exhaustively(SearchState& state, const problem::Solver& solver, problem::Goal goal) {
  const problem::Problem& problem = state.problem();
  SetsByCost sets(problem);
  bool complete = true;
  while (const auto set = sets.next()) {
    runtime::checkpoint();
    if (complete) state.raise_lower_bound(set->cost);
    if (problem.budget && set->cost > *problem.budget) break;
    if (state.verdict(set->hidden) == Verdict::realizable) continue;

    problem::Result result = ask_solver(solver, state.query(set->hidden));
    const Verdict verdict = result.verdict;
    state.record(set->hidden, std::move(result));
    if (verdict == Verdict::unknown) complete = false;
    if (verdict == Verdict::realizable && goal == problem::Goal::cheapest) break;
  }
  return complete;
}

}  // namespace veil::hiding
