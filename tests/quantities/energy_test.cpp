// The mean-payoff game on listed situations and the energy game on antichains share no algorithm,
// so each checks the other. The judge measures the machines of both.

#include <cstdint>
#include <optional>
#include <string>

#include "automata/translate/symbolic_tableau.hpp"
#include "check/bayes/worst_average.hpp"
#include "check/judge.hpp"
#include "check/shape.hpp"
#include "driver/synthesizer.hpp"
#include "helpers/catch.hpp"
#include "quantities/reference.hpp"
#include "solvers/average/policy.hpp"
#include "solvers/dpw/solver.hpp"
#include "solvers/safraless/energy/solver.hpp"

namespace veil::test {
namespace {

using problem::Privacy;
using problem::Problem;
using problem::Verdict;

/// Some costs look back, some are negative, and some are fractions or huge.
void add_costs(Random& random, Problem& problem) {
  auto& cost = problem.running_cost.emplace();
  for (int i = 0; i < 4; ++i) {
    Rational amount = Rational(random.below(12)) - 3;
    if (random.below(8) == 0) amount /= 7;
    if (random.below(8) == 0) amount *= 10'000'000'019;
    cost.summands.push_back(
        {random.formula_with_past(*problem.pool, problem.signals.size(), random.below(4), false),
         amount});
  }
}

Problem priced_problem(Random& random) {
  Problem problem = random.unusual_problem();
  // Most random specifications are unrealizable or liveness, and say little about costs.
  if (random.below(3) > 0) {
    const auto side = [&] {
      return random.formula_with_past(*problem.pool, problem.signals.size(), 2, false);
    };
    const ltl::Formula now = side();
    const ltl::Formula then = side();
    problem.spec = always(now | next(then, random.below(3)));
  }
  if (random.coin()) problem.secrets.clear();
  add_costs(random, problem);
  return problem;
}

TEST_CASE("the energy game and the mean-payoff game have the same least worst average") {
  int exact = 0;
  int with_secrets = 0;
  int with_liveness = 0;
  for (std::uint32_t seed = 0; seed < rounds_or(300); ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const Problem problem = priced_problem(random);
    if (!automata::is_satisfiable(problem.automata, problem.assumed())) continue;
    portfolio::Settings settings{.privacy = random.coin() ? Privacy::plain : Privacy::certified};
    if (random.coin()) settings.disabled = {portfolio::Technique::simd};
    const problem::Query query = query_for(problem, problem.hidden.value());

    const model::Rules rules = model::rules_of(problem, query, settings.privacy);
    const bool is_safety = model::is_safety(problem, rules.guarantee);
    // No bound on the counters refutes liveness, so the search would try them all.
    if (!is_safety && dpw::make_solver(problem, settings)(query).verdict != Verdict::realizable)
      continue;

    const problem::Result result = safraless::minimize_worst_average(problem, query, settings);
    const auto listed = model::list_situations(problem, rules);
    REQUIRE((listed || !result.controller));
    if (!listed) continue;
    REQUIRE(result.verdict != Verdict::unrealizable);
    const average::Optimum optimum = average::least_worst_average(*listed);
    REQUIRE(check::worst_average(problem, machine_of(*listed, optimum.policy)).value().exact ==
            optimum.lower_bound);
    if (model::game_has_every_machine(problem)) REQUIRE(result.lower_bound == optimum.lower_bound);

    if (!is_safety && !result.controller) continue;
    const machine::Controller& machine = result.controller.value();
    REQUIRE_FALSE(check::shape_fault(problem, machine, automata::Player::system, query.hidden,
                                     settings.privacy));
    REQUIRE(check::judge(problem, machine, query.hidden, settings.privacy).holds());
    const Rational value = check::worst_average(problem, machine).value().exact.value();
    REQUIRE((is_safety ? value == optimum.lower_bound : value >= optimum.lower_bound));
    ++(is_safety ? exact : with_liveness);
    if (!problem.secrets.empty()) ++with_secrets;
  }
  CHECK(exact >= 60);
  CHECK(with_secrets >= 15);
  CHECK(with_liveness >= 10);
}

/// The least worst average by a pipeline, if that proves it.
std::optional<Rational> least_by(driver::Pipeline pipeline, const Problem& problem) {
  const problem::Synthesis answer =
      driver::Synthesizer(problem, {.pipeline = pipeline, .verify = true}).run();
  const problem::Average& average = answer.figures.average.value();
  return average.is_optimal() ? average.exact : std::nullopt;
}

TEST_CASE("a huge cost that is paid once does not outweigh a small one that is paid for ever") {
  const Problem problem = problem_of(R"j("inputs": ["i"], "outputs": ["buy"],
      "minimize": [{"when": "buy", "cost": 1000000000000}, {"when": "!O buy & i", "cost": 1}])j");
  for (const auto pipeline : {driver::Pipeline::exact, driver::Pipeline::safraless}) {
    CHECK(least_by(pipeline, problem) == Rational(0));
  }
}

TEST_CASE("the energy game and the judge do not list the letters of 40 inputs") {
  std::string inputs = R"("r0")";
  std::string any = "r0";
  for (int i = 1; i < 40; ++i) {
    inputs += ", \"r" + std::to_string(i) + "\"";
    any += " | r" + std::to_string(i);
  }
  const Problem problem = problem_of(R"("outputs": ["g"], "minimize": "g", "inputs": [)" + inputs +
                                     R"(], "spec": "G(()" + any + R"j() -> F[0:4] g)")j");
  CHECK(least_by(driver::Pipeline::safraless, problem) == Rational(1, 5));
}

}  // namespace
}  // namespace veil::test
