#include <algorithm>
#include <cstdint>
#include <map>
#include <string>

#include "check/judge.hpp"
#include "check/shape.hpp"
#include "helpers/catch.hpp"
#include "hiding/query_pool.hpp"
#include "hiding/sets/search.hpp"
#include "quantities/reference.hpp"
#include "solvers/average/budget_solver.hpp"
#include "solvers/dpw/solver.hpp"

namespace veil::test {
namespace {

using problem::Privacy;
using problem::Problem;
using problem::Verdict;

TEST_CASE("the game without a budget agrees with the game that follows the budget") {
  std::map<Verdict, int> verdicts;
  for (std::uint32_t seed = 0; seed < rounds_or(200); ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    Problem problem = random.unusual_problem();
    if (random.coin()) problem.spec = problem.pool->constant(true);
    random.add_masks(problem);
    if (problem.masks.empty()) continue;
    problem.window = 1 + random.below(5);
    problem.budget = random.below(8);
    if (random.below(3) == 0) {
      problem.window = 1;
      problem.income = random.below(3);
    }
    const problem::Query query = query_for(problem, problem.hidden.value());
    const problem::Result result = hiding::ask_solver(average::make_budget_solver(problem), query);
    ++verdicts[result.verdict];
    if (result.verdict == Verdict::unknown) continue;
    REQUIRE(result.verdict == dpw::make_solver(problem, {})(query).verdict);
    if (!result.controller) continue;
    REQUIRE_FALSE(check::shape_fault(problem, *result.controller, automata::Player::system,
                                     query.hidden, Privacy::plain));
    REQUIRE(check::judge(problem, *result.controller, query.hidden, Privacy::plain).holds());
  }
  CHECK(verdicts[Verdict::realizable] >= 20);
  CHECK(verdicts[Verdict::unrealizable] >= 20);
}

/// A prompt is due within `delay` steps of a login, and the two steps after it need a mask.
Problem keypad(int delay, std::uint32_t window) {
  Problem problem = problem_of(
      R"j("inputs": ["login", "key"], "outputs": ["prompt"], "window": 1,
      "secrets": [{"never_knows": "(Y prompt | Y Y prompt) & key"}],
      "costs": {"login": null, "prompt": null}, "spec": "G(login -> F[0:)j" +
      std::to_string(delay) + R"j(] prompt)")j");
  problem.window = window;
  return problem;
}

TEST_CASE("a long window costs what its whole periods do, and the dearest part of one more") {
  for (const std::uint32_t window : {996, 997, 998, 999, 1000}) {
    CAPTURE(window);
    const Problem problem = keypad(6, window);
    const problem::SearchOutcome least =
        hiding::search(problem, average::make_budget_solver(problem));
    CHECK(least.optimal);
    CHECK(least.choice.cost == window / 7 * 2 + std::min(window % 7, 2U));
  }
}

TEST_CASE("a search that is cut short gives the cost of its machine, and not its budget") {
  const Problem problem = keypad(4, 10);
  const problem::Solver exact = dpw::make_solver(problem, {});
  problem::Query query = query_for(problem, {});
  query.budget = 4;
  const auto load = exact(query).controller.value().share();
  // Only the query without a limit is answered, by a machine that spends far less.
  const auto lenient = [&](const problem::Query& asked) {
    return asked.budget ? problem::Result{} : problem::Result{Verdict::realizable, "", load()};
  };
  const problem::SearchOutcome outcome = hiding::search(problem, lenient);
  CHECK(outcome.choice.cost == 4);
  CHECK_FALSE(outcome.optimal);
}

}  // namespace
}  // namespace veil::test
