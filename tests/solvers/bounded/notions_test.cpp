#include "check/judge.hpp"
#include "helpers/catch.hpp"
#include "helpers/tables.hpp"
#include "solvers/bounded/solver.hpp"
#include "support/base/sorted.hpp"

namespace veil::bounded {
namespace {

using problem::Knowledge;
using problem::Problem;
using problem::Role;
using problem::Verdict;

/// One input and one output, with assumptions, the past, step secrets and a second observer.
Problem tiny_problem(test::Random& random) {
  Problem problem;
  ltl::Pool& pool = *problem.pool;
  problem.signals.declare({"i", Role::input});
  problem.signals.declare({"o", Role::output});
  const auto formula = [&] { return random.formula_with_past(pool, 2, random.below(3)); };
  const auto language = [&] { return random.coin() ? always(formula()) : formula(); };
  if (random.coin()) problem.spec = language();
  if (random.coin()) problem.assumptions = language();
  const auto knowledge = [&] {
    return random.coin() ? Knowledge::transducer : static_cast<Knowledge>(random.below(3));
  };
  problem.observers[0].knows = knowledge();
  problem.observers.push_back({knowledge(), random.subset(2), "other"});
  for (auto count = 1 + random.below(2); count > 0; --count) {
    problem::Secret secret{"secret", formula(), pool.constant(true), random.below(2)};
    if (random.below(3) > 0)
      secret.hindsight = random.below(4) == 0 ? ltl::forever : random.below(2);
    problem.secrets.push_back(secret);
  }
  problem.hidden = random.subset(2);
  if (random.below(4) == 0) problem.semantics = problem::Semantics::moore;
  return problem;
}

bool works(const Problem& problem, const test::MealyTable& table) {
  const bool is_moore = problem.semantics == problem::Semantics::moore;
  return table.is_moore(is_moore ? problem.controlled() : problem.mask_signals()) &&
         check::judge(problem, table.machine(), problem.hidden.value(), problem::Privacy::plain)
             .holds();
}

/// Compares both routes with trying every machine. One coin is all that one state can use.
bool agrees_with_brute_force(const Problem& problem, std::uint32_t states) {
  ltl::SignalSet inputs = problem.inputs();
  if (problem.coins) inputs.push_back(problem.signals.coin(0));
  test::MealyTable table(inputs, problem.controlled(), states);
  bool expected = works(problem, table);
  while (!expected && table.advance()) expected = works(problem, table);

  for (const Route route : {Route::exact, Route::safraless}) {
    const SizeOptions options{states, Counting::mealy, problem::Privacy::plain, route};
    const problem::Result result =
        make_solver(problem, options)(query_for(problem, problem.hidden.value()));
    if (route == Route::safraless && result.verdict == Verdict::unknown) continue;
    REQUIRE(result.verdict == (expected ? Verdict::realizable : Verdict::unrealizable));
    if (!result.controller) continue;
    REQUIRE(result.controller->size() <= states);
    REQUIRE(works(problem, test::MealyTable(result.controller->listed())));
  }
  return expected;
}

TEST_CASE("assumptions, step secrets, observers, masks and coins agree with brute force") {
  enum class Extra : std::uint8_t { two_states, masks, coins };
  const auto extra = GENERATE(Extra::two_states, Extra::masks, Extra::coins);
  const std::uint32_t count = extra == Extra::two_states ? 60 : 150;
  std::uint32_t realizable = 0;
  for (std::uint32_t seed = 0; seed < count; ++seed) {
    CAPTURE(extra, seed);
    test::Random random(seed);
    Problem problem = tiny_problem(random);
    if (extra == Extra::masks) random.add_masks(problem);
    problem.coins = extra == Extra::coins;
    realizable += agrees_with_brute_force(problem, extra == Extra::two_states ? 2 : 1) ? 1 : 0;
  }
  CHECK(realizable > count / 6);
  CHECK(realizable < count - count / 6);
}

TEST_CASE("an unmentioned visible input keeps the future open") {
  Problem problem;
  problem.signals.declare({"i", Role::input});
  const ltl::Formula soon =
      next(problem.pool->signal(problem.signals.declare({"o", Role::output})));
  problem.observers[0].knows = Knowledge::transducer;
  for (const ltl::Formula secret : {soon, !soon})
    problem.secrets.push_back({"soon", secret, problem.pool->constant(true), 0, 0});
  problem.hidden = ltl::SignalSet{};
  CHECK(agrees_with_brute_force(problem, 1));
}

}  // namespace
}  // namespace veil::bounded
