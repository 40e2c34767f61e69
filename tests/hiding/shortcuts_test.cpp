// The search over the real solvers, and each of its shortcuts against the exact one.

#include <algorithm>

#include "check/judge.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "hiding/sets/machine_reuse.hpp"
#include "hiding/sets/search.hpp"
#include "hiding/shortcuts/leak_analysis.hpp"
#include "hiding/shortcuts/letterwise.hpp"
#include "hiding/shortcuts/symmetry.hpp"
#include "hiding/units.hpp"
#include "ltl/formula/signals.hpp"
#include "sets.hpp"
#include "solvers/dpw/solver.hpp"
#include "solvers/safraless/solver.hpp"
#include "support/base/sorted.hpp"

namespace veil::hiding {
namespace {

using ltl::Formula;
using ltl::SignalSet;
using problem::Problem;
using problem::Role;
using problem::Verdict;

Problem open_problem(std::uint32_t seed) {
  test::Random random(seed);
  Problem problem = seed % 2 == 0 ? random.problem() : random.unusual_problem();
  problem.hidden.reset();
  for (problem::Declaration& signal : problem.signals) signal.cost = random.below(4);
  return problem;
}

bool works(const Problem& problem, const problem::Solver& solver, const SignalSet& hidden) {
  const Verdict verdict = solver(query_for(problem, hidden, problem::Want::verdict)).verdict;
  REQUIRE(verdict != Verdict::unknown);
  return verdict == Verdict::realizable;
}

/// Client i has the request 2i and the grant 2i + 1, and all but the last a secret.
Problem arbiter(std::uint32_t clients) {
  Problem problem;
  problem.observers.front().knows = problem::Knowledge::spec;
  ltl::Pool& pool = *problem.pool;
  for (std::uint32_t i = 0; i < clients; ++i) {
    const Formula request = pool.signal(problem.signals.declare({"request", Role::input}));
    const Formula grant = pool.signal(problem.signals.declare({"grant", Role::output}));
    const Formula unprompted = weak_until(!grant, request);
    problem.spec = pool.all_of({problem.spec, always(implies(request, eventually(grant))),
                                unprompted, always(implies(grant, next(unprompted)))});
    for (std::uint32_t j = 0; j < i; ++j) {
      problem.spec = problem.spec & always(!(grant & pool.signal(2 * j + 1)));
    }
    const Formula busy = always(eventually(request));
    if (i + 1 < clients) problem.secrets.push_back({"busy", busy, busy});
  }
  return problem;
}

TEST_CASE("a set that the analysis of leaks refutes fails") {
  int enlarged = 0;
  for (std::uint32_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const Problem problem = open_problem(seed);
    const problem::Solver exact = dpw::make_solver(problem, {});
    LeakAnalysis analysis(problem);
    test::Random random(seed);
    for (const SignalSet& hidden : {SignalSet{}, random.subset(problem.signals.size())}) {
      const auto failing = analysis.failing_superset(hidden);
      if (!failing) continue;
      REQUIRE(base::is_subset(hidden, *failing));
      REQUIRE(!works(problem, exact, *failing));
      enlarged += *failing != hidden && works(problem, exact, hideable_signals(problem)) ? 1 : 0;
    }
  }
  CHECK(enlarged > 10);
}

TEST_CASE("a leak leaves only the signal that it uses to hide") {
  const Problem problem = arbiter(4);
  const SignalSet all = hideable_signals(problem);
  LeakAnalysis analysis(problem);
  CHECK(analysis.failing_superset({0, 1, 2, 4, 5}) == base::set_difference(all, {3}));
  CHECK(!analysis.failing_superset({0, 1, 2, 3, 4, 5}));
}

TEST_CASE("with a letterwise set, a machine for the specification alone is private") {
  int proved = 0;
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const Problem problem = open_problem(seed);
    const auto hidden = cheapest_letterwise_set(problem);
    if (!hidden) continue;
    const problem::Result alone = dpw::make_solver(problem, {})({});
    if (alone.verdict != Verdict::realizable) continue;
    REQUIRE(check::judge(problem, *alone.controller, *hidden, problem::Privacy::plain).holds());
    proved += hidden->empty() ? 0 : 1;
  }
  CHECK(proved > 20);
  CHECK(cheapest_letterwise_set(arbiter(5)) == SignalSet{0, 1, 2, 3, 4, 5, 6, 7});
}

TEST_CASE("symmetries keep secrets, costs and what observers see") {
  Problem problem = arbiter(5);
  const auto images = [&] { return base::sorted_set(images_of({0, 3}, find_symmetries(problem))); };
  CHECK(images().size() == 4 * 3 - 1);
  problem.signals[7].cost = 2;
  CHECK(images().size() == 3 * 2 - 1);
  problem.observers.front().hidden = {4};
  CHECK(images() == std::vector<SignalSet>{{1, 2}});
  problem.assumptions = always(eventually(problem.pool->signal(0)));
  CHECK(images().empty());
}

TEST_CASE("a rotation is found, and gives sets of one verdict") {
  int symmetric = 0;
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem;
    problem.observers.front().knows = problem::Knowledge::spec;
    for (int i = 0; i < 3; ++i) problem.signals.declare({"o", Role::output});
    const Formula guarantee = random.formula(*problem.pool, 3, 3);
    const Formula secret = random.formula(*problem.pool, 2, 2);
    const Formula always_on = problem.spec;
    for (ltl::Signal turn = 0; turn < 3; ++turn) {
      const auto rotated = [&](ltl::Signal s) { return problem.pool->signal((s + turn) % 3); };
      problem.spec = problem.spec & substitute(guarantee, rotated);
      // Every other problem lacks one secret, and so most symmetries.
      if (turn > 0 || seed % 2 == 0)
        problem.secrets.push_back({"s", substitute(secret, rotated), always_on});
    }
    const problem::Solver exact = dpw::make_solver(problem, {});
    const std::vector<SignalSet> images = images_of({0, 1}, find_symmetries(problem));
    for (const SignalSet& image : images) {
      REQUIRE(works(problem, exact, image) == works(problem, exact, {0, 1}));
    }
    symmetric += images.size() == 2 ? 1 : 0;
  }
  CHECK(symmetric >= 10);
}

TEST_CASE("a machine serves for a smaller set only if the judge accepts it") {
  const Problem problem = arbiter(2);
  const problem::Solver exact = dpw::make_solver(problem, {});
  const problem::Solver knows_one_set = [&](const problem::Query& query) {
    return query.hidden.size() == 4 ? exact(query) : problem::Result{.reason = "no idea"};
  };
  const problem::Solver solver = reusing_machines(problem, knows_one_set);
  CHECK(solver(query_for(problem, {0, 1})).verdict == Verdict::unknown);
  REQUIRE(solver(query_for(problem, {0, 1, 2, 3})).controller);
  const problem::Result reused = solver(query_for(problem, {0, 1}));
  CHECK(check::judge(problem, reused.controller.value(), {0, 1}, problem::Privacy::plain).holds());
  CHECK(reused.controller->listed().outputs == problem.outputs());
  CHECK(solver(query_for(problem, {0})).reason == "no idea");
}

TEST_CASE("with all shortcuts at once, the search agrees with the exhaustive one") {
  const auto goal = GENERATE(problem::Goal::cheapest, problem::Goal::all_minimal);
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    CAPTURE(goal, seed);
    const Problem problem = seed == 0 ? arbiter(3) : open_problem(seed);
    const problem::Solver exact = dpw::make_solver(problem, {});
    const auto expected =
        search(problem, exact, {Algorithm::exhaustive, goal, problem::Want::verdict, false});
    const auto outcome =
        search(problem, exact,
               {.goal = goal, .explain = false, .synthesis = portfolio::Settings{.at_once = true}});
    REQUIRE(outcome.result.verdict == expected.result.verdict);
    REQUIRE(outcome.minimal_sets == expected.minimal_sets);
    if (outcome.result.verdict != Verdict::realizable) continue;
    REQUIRE(outcome.optimal);
    REQUIRE(outcome.choice.cost == expected.choice.cost);
    REQUIRE(check::judge(problem, outcome.result.controller.value(), outcome.choice.hidden,
                         problem::Privacy::plain)
                .holds());
  }
}

/// The verdict for each set of signals, indexed by its bits.
std::vector<bool> verdicts_by_set(const Problem& problem, const problem::Solver& solver) {
  std::vector<bool> works;
  for (std::uint32_t bits = 0; bits < (1U << problem.signals.size()); ++bits) {
    const Verdict verdict =
        solver(query_for(problem, set_of(bits), problem::Want::verdict)).verdict;
    REQUIRE(verdict != Verdict::unknown);
    works.push_back(verdict == Verdict::realizable);
  }
  return works;
}

/// The search finds the least cost among the sets that work, with a machine that passes the judge.
void check_search(const Problem& problem, const problem::Solver& solver, problem::Privacy privacy,
                  const std::vector<bool>& works) {
  const problem::SearchOutcome outcome = search(
      problem, solver,
      {.explain = false, .synthesis = portfolio::Settings{.privacy = privacy, .at_once = true}});
  REQUIRE(outcome.result.verdict == (works.back() ? Verdict::realizable : Verdict::unrealizable));
  if (!works.back()) return;
  REQUIRE(outcome.optimal);
  REQUIRE(check::judge(problem, outcome.result.controller.value(), outcome.choice.hidden, privacy)
              .holds());
  for (std::uint32_t bits = 0; bits < works.size(); ++bits) {
    if (works[bits]) REQUIRE(problem.cost_of(set_of(bits)) >= outcome.choice.cost);
  }
}

TEST_CASE("with the real solvers, hiding more never hurts and certified implies plain") {
  using problem::Privacy;
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.problem();
    problem.hidden.reset();
    for (problem::Declaration& signal : problem.signals) signal.cost = random.below(4);

    const problem::Solver exact = dpw::make_solver(problem, {Privacy::plain});
    const std::vector<bool> plain = verdicts_by_set(problem, exact);
    const std::vector<bool> certified =
        verdicts_by_set(problem, dpw::make_solver(problem, {Privacy::certified}));
    for (std::uint32_t bits = 0; bits < plain.size(); ++bits) {
      REQUIRE((!certified[bits] || plain[bits]));
      for (std::uint32_t more = 1; more < plain.size(); more *= 2) {
        REQUIRE((!plain[bits] || plain[bits | more]));
        REQUIRE((!certified[bits] || certified[bits | more]));
      }
    }
    check_search(problem, exact, Privacy::plain, plain);
    check_search(problem, safraless::make_solver(problem, {Privacy::certified}), Privacy::certified,
                 certified);
  }
}

}  // namespace
}  // namespace veil::hiding
