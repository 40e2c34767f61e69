#include <thread>

#include "check/judge.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "hiding/budget/fixed_set.hpp"
#include "solvers/dpw/solver.hpp"
#include "support/limits/run.hpp"

namespace veil::hiding {
namespace {

using problem::Cost;
using problem::Problem;
using problem::Query;
using problem::Result;
using problem::Role;
using problem::Verdict;

/// An input for each price, with its mask.
Problem with_masks(const std::vector<Cost>& prices, std::uint32_t window) {
  Problem problem;
  problem.window = window;
  problem.hidden.emplace();
  for (const Cost price : prices) {
    const ltl::Signal input = problem.signals.declare({"key", Role::input, price});
    const ltl::Signal mask = problem.signals.declare({"hide_key", Role::mask, std::nullopt});
    problem.masks.push_back({mask, {input}, {}, price});
  }
  problem.secrets.push_back({"secret", problem.pool->signal(0), problem.spec});
  return problem;
}

Result answer_if_needed(Cost needed, const Query& query) {
  const bool works = query.secrets.empty() || query.budget.value_or(needed) >= needed;
  return {works ? Verdict::realizable : Verdict::unrealizable};
}

TEST_CASE("the least budget is found in few queries, and explains a smaller one") {
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const Cost scale = random.coin() ? 1 : Cost{1} << 50;
    const std::vector<Cost> prices{scale * random.below(4), scale * random.below(7) + seed % 2};
    const std::uint32_t window = 1 + random.below(20);
    Problem problem = with_masks(prices, window);
    const Cost needed = prices[0] * random.below(window + 1) + prices[1] * random.below(window + 1);
    const auto solver = [&](const Query& query) { return answer_if_needed(needed, query); };

    const runtime::Run run({.threads = 1 + seed % 3});
    const problem::SearchOutcome least = search(problem, solver);
    REQUIRE(least.result.verdict == Verdict::realizable);
    REQUIRE(least.optimal);
    REQUIRE(least.choice.cost == needed);
    REQUIRE(least.lower_bound == needed);
    REQUIRE(least.result.stats.at("search_queries") <= (scale == 1 ? 40 : 250));

    problem.budget = needed;
    REQUIRE(search(problem, solver).optimal == (needed == 0));
    if (needed == 0) continue;
    problem.budget = needed - 1;
    const problem::Explanation why = search(problem, solver).explanation.value();
    REQUIRE(why.cause == problem::Cause::budget);
    REQUIRE(why.sufficient.cost == needed);
    REQUIRE(why.minimal);
  }
}

TEST_CASE("a budget that is not decided holds the lower bound down") {
  const Problem problem = with_masks({1}, 30);
  const auto unsure = [](const Query& query) {
    return query.budget == 6U ? Result{.reason = "no idea"} : answer_if_needed(7, query);
  };
  const problem::SearchOutcome outcome = search(problem, unsure);
  CHECK(outcome.choice.cost == 7);
  CHECK(outcome.lower_bound == 6);
  CHECK(!outcome.optimal);

  const auto clueless = [](const Query&) { return Result{.reason = "no idea"}; };
  CHECK(search(problem, clueless).result.reason == "no idea");
}

TEST_CASE("budgets that are never decided stall nothing, even on one core") {
  const auto moody = [](const Query& query) {
    while (query.budget.value_or(0) == 0) {
      runtime::checkpoint();
      std::this_thread::yield();
    }
    return answer_if_needed(5, query);
  };
  const runtime::Run run({.threads = 1});
  const problem::SearchOutcome outcome = search(with_masks({1}, 9), moody);
  CHECK(outcome.optimal);
  CHECK(outcome.choice.cost == 5);
}

TEST_CASE("where no budget helps, the secrets are to blame") {
  Problem problem = with_masks({2}, 3);
  if (GENERATE(false, true)) problem.budget = 1;
  const problem::SearchOutcome outcome = search(problem, [](const Query& query) {
    return Result{query.secrets.empty() ? Verdict::realizable : Verdict::unrealizable};
  });
  CHECK(outcome.result.verdict == Verdict::unrealizable);
  CHECK(outcome.explanation.value().cause == problem::Cause::secrets);
}

TEST_CASE("a secret about step 0 needs one mask in a window, and a fixed set needs them all") {
  Problem problem = with_masks({3, 1}, 4);
  const auto make_solver = [](const Problem& asked) { return dpw::make_solver(asked, {}); };
  const problem::SearchOutcome dynamic = search(problem, make_solver(problem));
  CHECK(dynamic.optimal);
  CHECK(dynamic.choice.cost == 3);

  const problem::Solver judge = check::make_solver(problem, dynamic.result.controller.value());
  CHECK(search(problem, judge, {.want = problem::Want::verdict}).choice.cost == 3);

  problem.budget = 5;
  CHECK(search(problem, make_solver(problem)).choice.cost <= 5);
  const problem::SearchOutcome fixed =
      cheapest_fixed_set(problem, make_solver, std::chrono::hours(1));
  CHECK(fixed.optimal);
  CHECK(fixed.choice == problem::Choice{{0}, 12});
}

}  // namespace
}  // namespace veil::hiding
