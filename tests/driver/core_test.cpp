#include "explain/core.hpp"

#include <algorithm>
#include <thread>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "solvers/dpw/solver.hpp"
#include "support/base/sorted.hpp"

namespace veil::hiding {
namespace {

using problem::Core;
using problem::Problem;
using problem::Result;
using problem::Verdict;
using Indices = std::vector<std::size_t>;

void add_conjunct(Problem& problem, ltl::Formula formula) {
  problem.conjuncts.push_back({formula, std::to_string(problem.conjuncts.size())});
  problem.spec = problem.spec & formula;
}

problem::Solver exact(const Problem& problem) { return dpw::make_solver(problem, {}); }

Verdict verdict_on(const Problem& problem) {
  return search(problem, exact(problem), {.want = problem::Want::verdict, .explain = false})
      .result.verdict;
}

TEST_CASE("a core is unrealizable, and realizable with any one part left out") {
  int mixed = 0;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.problem();
    problem.conjuncts.clear();
    problem.spec = problem.output_ranges;
    for (int k = 0; k < 3; ++k) {
      const ltl::Formula output = problem.pool->signal(problem.outputs().front());
      add_conjunct(problem, output | random.formula(*problem.pool, problem.signals.size(), 2));
    }
    if (seed % 3 == 0) problem.hidden.reset();
    if (seed % 6 == 0) problem.budget = random.below(2);
    const problem::SearchOutcome outcome = search(problem, exact(problem));
    if (outcome.result.verdict != Verdict::unrealizable) continue;

    const Core core = explain::find_core(
        problem, exact, seed % 2 == 0 ? outcome.explanation : std::nullopt, std::nullopt);
    REQUIRE(core.minimal);
    REQUIRE(verdict_on(explain::restricted_to(problem, core)) == Verdict::unrealizable);
    for (const auto parts : {&Core::conjuncts, &Core::secrets}) {
      for (const std::size_t part : core.*parts) {
        Core less = core;
        std::erase(less.*parts, part);
        REQUIRE(verdict_on(explain::restricted_to(problem, less)) == Verdict::realizable);
      }
    }
    mixed += !core.conjuncts.empty() && !core.secrets.empty() ? 1 : 0;
  }
  CHECK(mixed > 0);
}

/// Of 200 conjuncts, 17 and 150 conflict. `on_part` may answer first.
struct Haystack {
  Haystack() {
    problem.hidden.emplace();
    while (problem.conjuncts.size() < 200) add_conjunct(problem, problem.spec);
  }

  Core find(std::optional<runtime::Seconds> allowance) {
    const auto make_solver = [&](const Problem& part) -> problem::Solver {
      Indices kept;
      for (const auto& conjunct : part.conjuncts) kept.push_back(std::stoul(conjunct.text));
      return [this, kept](const problem::Query&) {
        ++queries;
        if (on_part && on_part(kept)) return Result{};
        return Result{base::is_subset(conflict, kept) ? Verdict::unrealizable
                                                      : Verdict::realizable};
      };
    };
    return explain::find_core(problem, make_solver, std::nullopt, allowance);
  }

  Problem problem;
  Indices conflict{17, 150};
  std::function<bool(const Indices&)> on_part;
  int queries = 0;
};

TEST_CASE("a small core among many conjuncts takes few queries") {
  Haystack haystack;
  const Core core = haystack.find(std::nullopt);
  CHECK(core.conjuncts == haystack.conflict);
  CHECK(core.minimal);
  CHECK(haystack.queries < 40);
}

TEST_CASE("a core is not called minimal on an unknown answer") {
  Haystack haystack;
  haystack.on_part = [](const Indices& kept) { return !base::contains(kept, 17); };
  const Core core = haystack.find(std::nullopt);
  CHECK(core.conjuncts == haystack.conflict);
  CHECK(!core.minimal);
}

TEST_CASE("a part that is never decided is passed over") {
  Haystack haystack;
  haystack.on_part = [](const Indices& kept) {
    for (; kept.size() == 100; std::this_thread::yield()) runtime::checkpoint();
    return false;
  };
  const Core core = haystack.find(std::nullopt);
  CHECK(core.conjuncts == haystack.conflict);
  CHECK(core.minimal);
}

TEST_CASE("a stopped search keeps the least core so far") {
  runtime::Run run({});
  Haystack haystack;
  haystack.on_part = [&](const Indices&) {
    if (haystack.queries == 10) run.stop("time is up");
    return false;
  };
  const Core core = haystack.find(std::nullopt);
  CHECK(base::is_subset(haystack.conflict, core.conjuncts));
  CHECK(core.conjuncts.size() < 200);
  CHECK(!core.minimal);
}

}  // namespace
}  // namespace veil::hiding
