#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "check/bayes/posterior.hpp"
#include "helpers/catch.hpp"
#include "quantities/reference.hpp"
#include "solvers/posterior/solver.hpp"

namespace veil::test {
namespace {

using problem::Problem;
using problem::Verdict;

constexpr std::size_t max_edges = 100'000;

Rational quick_bound(const Problem& problem, const machine::ChanceMachine& table) {
  const check::Chain chain = check::chain_of(problem, table, max_edges);
  return check::BayesianObserver(problem, chain, 0, problem.hidden.value()).quick_bound();
}

problem::Result solve(const Problem& problem) {
  return posterior::make_solver(problem, problem::Privacy::plain,
                                {})(query_for(problem, problem.hidden.value()));
}

/// A secret that mostly stays as it is, and that the output should follow.
Problem sticky_secret(int stickiness, const std::string& bound) {
  Problem problem =
      problem_of(R"j("inputs": ["i"], "outputs": ["o"], "hidden": ["i"], "coins": true,
      "observer_knows": "transducer", "spec": "G(i -> o)", "minimize": "o",
      "weights": [{"when": "!i", "weight": 3}, {"when": "i <-> Y i", "weight": 1}],
      "secrets": [{"never_knows": "i"}])j");
  problem.weights.value()[1].factor = stickiness;
  problem.secrets[0].max_posterior = Rational::parse(bound);
  return problem;
}

TEST_CASE("the figures are those of brute force over all runs, and no view passes the bound") {
  constexpr std::size_t horizon = 4;
  int proofs = 0;
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const Problem problem = random_problem(random);
    const machine::ChanceMachine table = random_table(random);
    const check::Chain chain = check::chain_of(problem, table, max_edges);
    const problem::Posterior figures =
        check::BayesianObserver(problem, chain, 0, {0}).measure(horizon - 1);

    std::vector<Views> views = all_views(problem, table, horizon + 1);
    REQUIRE(worst_posterior(views) <= figures.bound);
    REQUIRE(figures.highest.posterior <= figures.bound);
    proofs += figures.bound < 1 && figures.bound - figures.highest.posterior < Rational(1, 50);
    views.resize(horizon - 1);
    REQUIRE(figures.worst.posterior == worst_posterior(views));
    const auto& witnessed = views.at(figures.worst.steps.size() - 1).at(figures.worst.steps);
    REQUIRE(figures.worst.posterior == witnessed.second / witnessed.first);
    Rational prior, accuracy;
    for (const auto& [view, masses] : views.back()) {
      prior += masses.second;
      accuracy += std::max(masses.second, masses.first - masses.second);
    }
    REQUIRE(figures.prior == Approx(prior.to_double()).margin(1e-12));
    REQUIRE(figures.accuracy == Approx(accuracy.to_double()));
  }
  CHECK(proofs >= 8);
}

TEST_CASE("a synthesized machine keeps its bound, and no machine keeps one that is refuted") {
  std::map<Verdict, int> verdicts;
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    Problem problem = random_problem(random);
    const Rational bound(2 + random.below(7), 10);
    problem.secrets[0].max_posterior = bound;
    const problem::Result result = solve(problem);
    ++verdicts[result.verdict];
    if (result.verdict == Verdict::realizable) {
      const machine::ChanceMachine& table = *result.controller.value().chances();
      REQUIRE(quick_bound(problem, table) <= bound);
      REQUIRE(worst_posterior(all_views(problem, table, 4)) <= bound);
    }
    for (int tries = 0; result.verdict == Verdict::unrealizable && tries < 10; ++tries) {
      REQUIRE(quick_bound(problem, random_table(random)) > bound);
    }
  }
  CHECK(verdicts[Verdict::realizable] >= 5);
  CHECK(verdicts[Verdict::unrealizable] >= 3);
}

TEST_CASE("the checker of proofs fails where one changed flow lets a view pass the bound") {
  int caught = 0;
  for (const auto& [stickiness, text] : {std::pair(1, "1/2"), {1, "2/5"}, {2, "1/2"}, {2, "3/4"}}) {
    const Problem problem = sticky_secret(stickiness, text);
    const Rational bound = problem.secrets[0].max_posterior.value();
    const machine::ChanceMachine table = *solve(problem).controller.value().chances();
    REQUIRE(quick_bound(problem, table) <= bound);
    Random random(stickiness);
    for (int round = 0; round < 25; ++round) {
      // Another output changes a flow, and another target changes the belief that it leads to.
      machine::ChanceMachine changed = table;
      const auto states = static_cast<std::uint32_t>(table.states.size());
      auto& rows = changed.states[random.below(std::min(states, 3U))].rows;
      auto& row = rows[random.below(static_cast<std::uint32_t>(rows.size()))];
      if (random.coin())
        row.target = random.below(states);
      else
        row.outputs = base::set_difference({1}, row.outputs);
      const Rational worst = worst_posterior(all_views(problem, changed, 3));
      REQUIRE(quick_bound(problem, changed) >= worst);
      caught += worst > bound;
    }
  }
  CHECK(caught >= 10);
}

TEST_CASE("chances are drawn exactly from fair coins") {
  const machine::ChanceMachine::Row rare{{}, {}, {1, 3}, 0}, common{{}, {}, {2, 3}, 1};
  constexpr int coins = 12;
  int rare_count = 0;
  for (int sides = 0; sides < 1 << coins; ++sides) {
    int tossed = 0;
    const auto toss = [&] { return tossed < coins && (sides >> tossed++ & 1) != 0; };
    rare_count += &machine::draw({&rare, &common}, toss) == &rare;
  }
  CHECK(std::abs(3 * rare_count - (1 << coins)) <= 3);
}

}  // namespace

}  // namespace veil::test
