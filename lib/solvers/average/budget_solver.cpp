#include "solvers/average/budget_solver.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <tuple>
#include <utility>

#include "portfolio/portfolio.hpp"
#include "solvers/average/budgets.hpp"
#include "solvers/average/policy.hpp"

namespace veil::average {
namespace {

using problem::Query;
using problem::Result;
using problem::Verdict;

/// With liveness, a machine may put its duties off for a whole window, and for at least this long.
constexpr std::uint32_t least_greatest_patience = 16;

class BudgetSolver {
 public:
  explicit BudgetSolver(problem::Problem problem) : problem_(std::move(problem)) {
    problem_.running_cost = problem::RunningCost{problem_.mask_charges()};
    problem_.weights.reset();
  }

  Result solve(const Query& query) {
    const problem::Cost budget = query.budget.value_or(std::numeric_limits<problem::Cost>::max());
    const auto closure = game_for(query, std::nullopt);
    const Attempt attempt = attempt_on(*closure, budget);
    if (attempt.is_refuted) {
      if (!model::game_has_every_machine(problem_)) return {};
      if (query.want.environment != problem::Form::none) return {};
      return {Verdict::unrealizable, "the environment can force the masks over the budget"};
    }
    if (closure->is_safety) return result_of(attempt, query);
    const std::uint32_t most = std::max(least_greatest_patience, 2 * problem_.window.value());
    for (std::uint32_t patience = 1; patience <= most; patience *= 2) {
      const Attempt patient = attempt_on(*game_for(query, patience), budget);
      if (patient.machine) return result_of(patient, query);
    }
    return {};
  }

 private:
  struct Game {
    std::optional<Situations> situations;  ///< absent if the environment wins
    bool is_safety;                        ///< the guarantee needs no patience
  };
  struct Attempt {
    bool is_refuted;
    std::optional<Situations> machine;
  };

  /// The game does not depend on the budget, so a search for the least one lists it once.
  std::shared_ptr<const Game> game_for(Query query, std::optional<std::uint32_t> patience) {
    const Key key{query.hidden, query.secrets, patience};
    std::unique_lock lock(mutex_);
    if (const auto known = games_.find(key); known != games_.end()) return known->second;
    // A task that waited for another to list the game would depend on that one's share of the
    // cores.
    lock.unlock();
    query.budget.reset();
    model::Rules rules = model::rules_of(problem_, query, problem::Privacy::plain);
    rules.patience = patience;
    const auto game = std::make_shared<const Game>(
        Game{list_situations(problem_, rules), model::is_safety(problem_, rules.guarantee)});
    lock.lock();
    return games_[key] = game;
  }

  [[nodiscard]] Attempt attempt_on(const Game& game, problem::Cost budget) const {
    if (!game.situations) return {true};
    if (problem_.income) {
      auto machine = machine_within_credit(*game.situations, budget, *problem_.income);
      return {!machine, std::move(machine)};
    }
    const std::uint32_t window = problem_.window.value();
    const auto affordable = without_overspending(*game.situations, window, budget);
    if (!affordable) return {true};
    return {false, machine_within_window(*affordable, window, budget)};
  }

  [[nodiscard]] Result result_of(const Attempt& attempt, const Query& query) const {
    if (!attempt.machine) return {};
    Result result{Verdict::realizable, "a strategy of the game of situations"};
    result.stats["situations"] = attempt.machine->size();
    if (query.want.system == problem::Form::none) return result;
    const machine::ChanceMachine table =
        with_idle_state(machine_of(*attempt.machine, first_policy(*attempt.machine)));
    result.controller = minimize(with_fair_coins(table, {}, problem_.early_signals()));
    return result;
  }

  using Key = std::tuple<ltl::SignalSet, std::vector<std::size_t>, std::optional<std::uint32_t>>;

  problem::Problem problem_;  ///< its running cost is that of the masks
  std::mutex mutex_;
  std::map<Key, std::shared_ptr<const Game>> games_;
};

}  // namespace

problem::Solver make_budget_solver(const problem::Problem& problem) {
  return [solver = std::make_shared<BudgetSolver>(problem)](const Query& query) {
    return solver->solve(query);
  };
}

problem::Solver with_budget_solver(const problem::Problem& problem,
                                   const portfolio::Settings& settings, problem::Solver exact) {
  if (problem.masks.empty() || settings.method == portfolio::Method::paper) return exact;
  return [settings, exact = std::move(exact),
          on_situations = make_budget_solver(problem)](const Query& query) {
    if (!query.budget) return exact(query);
    portfolio::Portfolio race(settings);
    race.add(portfolio::schedule::budget_automaton, [&] { return exact(query); });
    race.add(portfolio::Technique::averages, portfolio::schedule::budget_averages,
             [&] { return on_situations(query); });
    return race.first_verdict();
  };
}

}  // namespace veil::average
