// What works within a budget works within a greater one. The search doubles the budget from below,
// since a small one makes a small game, and then halves the gap. Beside that it asks about no limit
// at all, which needs no memory of costs and alone can refute the problem.

#include "hiding/budget/budget.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>
#include <string>
#include <utility>

#include "check/judge.hpp"
#include "hiding/query_pool.hpp"
#include "portfolio/schedule.hpp"
#include "support/limits/run.hpp"

namespace veil::hiding {
namespace {

using problem::Cost;
using problem::Verdict;

/// Bounds on the sums of prices that a window can come to.
struct CostRange {
  explicit CostRange(const problem::Problem& problem) {
    constexpr Cost limit = std::numeric_limits<Cost>::max();
    Cost each_step = 0;
    for (const problem::Mask& mask : problem.masks) {
      Cost dearest = note(mask.otherwise);
      for (const auto& price : mask.prices) dearest = std::max(dearest, note(price.cost));
      each_step += std::min(dearest, limit - each_step);
    }
    unit = std::max<Cost>(unit, 1);
    const Cost steps = problem.window.value();
    greatest = each_step > limit / steps ? limit / unit * unit : each_step * steps;
  }

  /// No sum lies between a budget below `greatest` and this one.
  [[nodiscard]] Cost after(Cost budget) const {
    return std::max(budget / unit * unit + unit, least_price);
  }

  Cost unit = 0;         ///< it divides every sum
  Cost least_price = 0;  ///< among those that are not 0
  Cost greatest = 0;

 private:
  Cost note(Cost price) {
    unit = std::gcd(unit, price);
    if (price > 0 && (least_price == 0 || price < least_price)) least_price = price;
    return price;
  }
};

class BudgetSearch {
 public:
  BudgetSearch(const problem::Problem& problem, const problem::Solver& solver, problem::Want want,
               problem::SearchOutcome& outcome)
      : problem_(problem), want_(want), outcome_(outcome), range_(problem), pool_(solver) {
    outcome_.choice.hidden = problem.hidden.value_or(ltl::SignalSet{});
    if (outcome_.lower_bound > 0) raise_lower_bound(outcome_.lower_bound - 1);
    asked_.insert(range_.greatest);
  }

  void run() {
    while (!outcome_.optimal && outcome_.result.verdict != Verdict::unrealizable) {
      std::erase_if(asked_, [&](Cost budget) { return !is_open(budget); });
      pool_.run_only(questions());
      while (pool_.has_capacity() && ask_another()) pool_.run_only(questions());
      if (questions().empty()) return;
      if (auto answer = pool_.wait()) {
        record(answer->question.query.budget.value_or(range_.greatest), std::move(answer->result));
      }
    }
  }

 private:
  [[nodiscard]] bool works() const { return outcome_.result.verdict == Verdict::realizable; }

  [[nodiscard]] bool is_open(Cost budget) const {
    return budget >= outcome_.lower_bound && (!works() || budget < outcome_.choice.cost);
  }

  [[nodiscard]] std::vector<Question> questions() const {
    std::vector<Question> questions;
    for (const Cost budget : asked_) {
      if (undecided_.contains(budget)) continue;
      problem::Query query = problem::query_for(problem_, outcome_.choice.hidden, want_);
      query.budget.reset();
      if (budget < range_.greatest) {
        query.budget = budget;
        query.want.environment = problem::Form::none;
      }
      questions.push_back({std::move(query)});
    }
    return questions;
  }

  /// Picks a budget in the widest gap between those that are asked about.
  bool ask_another() {
    if (undecided_.size() >= portfolio::schedule::max_undecided_queries) return false;
    std::set<Cost> ends = asked_;
    if (works()) ends.insert(outcome_.choice.cost);
    Cost start = outcome_.lower_bound;
    Cost widest_start = 0;
    Cost width = 0;
    for (const Cost end : ends) {
      if (end > start && end - start > width) {
        widest_start = start;
        width = end - start;
      }
      if (end < range_.greatest) start = range_.after(end);
    }
    if (width == 0) return false;
    asked_.insert(widest_start + std::min(widest_start, width / range_.unit / 2 * range_.unit));
    return true;
  }

  void record(Cost budget, problem::Result result) {
    ++answers_;
    if (result.verdict == Verdict::unknown) {
      undecided_.insert(budget);
      if (!works()) outcome_.result.reason = std::move(result.reason);
    } else if (result.verdict == Verdict::realizable) {
      // A machine may spend less than its budget. It is measured before it replaces the last one,
      // so that a stop never leaves a cost beside a machine that has another.
      outcome_.choice.cost =
          result.controller ? check::Judge(problem_, *result.controller).window_cost() : budget;
      outcome_.result = std::move(result);
      runtime::report("cost at most", std::to_string(outcome_.choice.cost));
    } else if (budget == range_.greatest) {
      outcome_.result = std::move(result);
    } else {
      raise_lower_bound(budget);
    }
    outcome_.optimal = works() && outcome_.lower_bound >= outcome_.choice.cost;
    outcome_.result.stats["search_queries"] = static_cast<double>(answers_);
  }

  void raise_lower_bound(Cost refuted) {
    outcome_.lower_bound = refuted < range_.greatest ? range_.after(refuted) : range_.greatest;
    runtime::report("cost at least", std::to_string(outcome_.lower_bound));
  }

  const problem::Problem& problem_;
  problem::Want want_;
  problem::SearchOutcome& outcome_;
  CostRange range_;
  std::set<Cost> asked_;      ///< the open budgets that a query is or was about
  std::set<Cost> undecided_;  ///< the solver gave up on these
  std::size_t answers_ = 0;
  QueryPool pool_;
};

}  // namespace

void search_least_budget(const problem::Problem& problem, const problem::Solver& solver,
                         problem::Want want, problem::SearchOutcome& outcome) {
  BudgetSearch(problem, solver, want, outcome).run();
}

}  // namespace veil::hiding
