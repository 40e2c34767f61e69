#include "hiding/sets/search.hpp"

#include <algorithm>
#include <atomic>
#include <thread>
#include <tuple>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "hiding/units.hpp"
#include "sets.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::hiding {
namespace {

using ltl::SignalSet;
using problem::Cost;
using problem::Problem;
using problem::Query;
using problem::Result;
using problem::Verdict;

/// A monotone world: a secret is kept if the hidden set meets each of its clauses.
struct World {
  Problem problem;
  std::vector<std::vector<SignalSet>> clauses;  ///< by secret

  explicit World(std::uint32_t signals) {
    while (problem.signals.size() < signals) problem.signals.declare({"s", problem::Role::output});
  }

  void add_secret(std::vector<SignalSet> needs) {
    std::vector<ltl::Formula> mentioned;
    for (const SignalSet& clause : needs) {
      for (const ltl::Signal signal : clause) mentioned.push_back(problem.pool->signal(signal));
    }
    problem.secrets.push_back({"secret", problem.pool->all_of(mentioned), problem.spec});
    clauses.push_back(std::move(needs));
  }

  [[nodiscard]] bool works(const Query& query) const {
    return std::ranges::all_of(query.secrets, [&](std::size_t secret) {
      return std::ranges::none_of(clauses[secret], [&](const SignalSet& clause) {
        return base::set_intersection(clause, query.hidden).empty();
      });
    });
  }
  [[nodiscard]] bool works(const SignalSet& set) const { return works(query_for(problem, set)); }

  /// A machine's outputs tell which query it answers.
  Result operator()(const Query& query) const {
    if (!works(query)) return {Verdict::unrealizable};
    if (query.want == problem::Want::verdict) return {Verdict::realizable};
    return {Verdict::realizable, "", machine::Machine{dd::Manager(), {}, query.hidden}};
  }

  [[nodiscard]] SignalSet hideable() const {
    SignalSet set;
    for (ltl::Signal signal = 0; signal < problem.signals.size(); ++signal) {
      if (problem.signals[signal].cost) set.push_back(signal);
    }
    return set;
  }

  /// By enumeration, whatever the budget.
  [[nodiscard]] std::vector<problem::Choice> minimal_sets() const {
    const SignalSet signals = hideable();
    std::vector<problem::Choice> sets;
    for (std::uint32_t bits = 0; bits < (1U << problem.signals.size()); ++bits) {
      const SignalSet set = set_of(bits);
      if (!base::is_subset(set, signals)) continue;
      const auto is_needless = [&](ltl::Signal s) { return works(base::set_difference(set, {s})); };
      if (works(set) && std::ranges::none_of(set, is_needless)) {
        sets.push_back({set, problem.cost_of(set)});
      }
    }
    std::ranges::sort(sets, {},
                      [](const problem::Choice& c) { return std::tie(c.cost, c.hidden); });
    return sets;
  }
};

/// With free, unhideable and irrelevant signals, and costs that fill 64 bits.
World random_world(test::Random& random) {
  const std::uint32_t signals = 1 + random.below(8);
  World world(signals);
  const Cost unit = random.coin() ? 1 : Cost{1} << 58;
  for (problem::Declaration& signal : world.problem.signals) {
    signal.cost = random.below(5) == 0 ? 0 : unit * random.below(5) + random.below(3);
    if (random.below(8) == 0) signal.cost.reset();
  }
  for (auto secrets = 1 + random.below(3); secrets > 0; --secrets) {
    std::vector<SignalSet> needs(random.below(5));
    for (SignalSet& clause : needs) {
      clause = base::sorted_set(
          SignalSet{random.below(signals), random.below(signals), random.below(signals)});
    }
    world.add_secret(needs);
  }
  if (random.coin()) world.problem.budget = unit * random.below(7);
  return world;
}

/// The vertex covers of a cycle.
World ring(std::uint32_t signals) {
  World world(signals);
  std::vector<SignalSet> edges;
  for (ltl::Signal i = 0; i < signals; ++i) {
    edges.push_back(base::sorted_set(SignalSet{i, (i + 1) % signals}));
  }
  world.add_secret(edges);
  return world;
}

[[noreturn]] void never_answer() {
  while (true) {
    runtime::checkpoint();
    std::this_thread::yield();
  }
}

void check_explanation(const World& world, const problem::Explanation& explanation) {
  const std::vector<problem::Choice> sets = world.minimal_sets();
  REQUIRE(explanation.minimal);
  REQUIRE(explanation.cause == (sets.empty() ? problem::Cause::secrets : problem::Cause::budget));
  if (!sets.empty()) {
    REQUIRE(explanation.sufficient.cost == sets.front().cost);
    REQUIRE(world.works(explanation.sufficient.hidden));
    return;
  }
  REQUIRE(!world.works(Query{world.hideable(), explanation.secrets}));
  for (const std::size_t k : explanation.secrets) {
    REQUIRE(world.works(Query{world.hideable(), base::set_difference(explanation.secrets, {k})}));
  }
}

TEST_CASE("the search agrees with enumeration") {
  const auto strategy = GENERATE(Algorithm::hitting_sets, Algorithm::exhaustive);
  const auto goal = GENERATE(problem::Goal::cheapest, problem::Goal::all_minimal);
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    CAPTURE(strategy, goal, seed);
    test::Random random(seed);
    const World world = random_world(random);
    std::vector<problem::Choice> sets = world.minimal_sets();
    const auto budget = world.problem.budget;
    std::erase_if(sets, [&](const problem::Choice& set) { return budget && set.cost > *budget; });

    const runtime::Run run({.threads = 1 + seed % 3});
    const problem::SearchOutcome outcome = search(world.problem, world, {strategy, goal});
    if (goal == problem::Goal::all_minimal) {
      REQUIRE(outcome.minimal_sets == sets);
      REQUIRE(outcome.all_listed);
    }
    if (sets.empty()) {
      REQUIRE(outcome.result.verdict == Verdict::unrealizable);
      check_explanation(world, outcome.explanation.value());
      continue;
    }
    REQUIRE(outcome.result.verdict == Verdict::realizable);
    REQUIRE(outcome.optimal);
    REQUIRE(outcome.choice.cost == sets.front().cost);
    REQUIRE(outcome.lower_bound == sets.front().cost);
    REQUIRE(std::ranges::count(sets, outcome.choice) == 1);
    REQUIRE(outcome.result.controller.value().outputs() == outcome.choice.hidden);
  }
}

TEST_CASE("a variable is hidden whole and paid for once") {
  const auto strategy = GENERATE(Algorithm::hitting_sets, Algorithm::exhaustive);
  World world(5);
  world.problem.signals.add_variable({"x", {0, 1, 2}, 0, 7});
  world.add_secret({{1, 3}, {2, 4}});
  const auto whole_only = [&](const Query& query) {
    return world.problem.signals.whole(query.hidden) == query.hidden ? world(query) : Result{};
  };
  const auto outcome = search(world.problem, whole_only, {strategy, problem::Goal::all_minimal});
  CHECK(outcome.choice == problem::Choice{{0, 1, 2}, 1});
  CHECK(outcome.minimal_sets == std::vector<problem::Choice>{{{0, 1, 2}, 1}, {{3, 4}, 2}});
  CHECK(outcome.all_listed);

  world.problem.budget = 0;
  CHECK(search(world.problem, whole_only, {strategy}).explanation.value().sufficient ==
        outcome.choice);
}

TEST_CASE("a signal is relevant if a secret's observer sees it and knows something of it") {
  Problem problem = World(6).problem;
  const auto signal = [&](ltl::Signal s) { return problem.pool->signal(s); };
  problem.secrets.push_back({"secret", signal(0), problem.spec});
  problem.assumptions = signal(1);
  problem.output_ranges = signal(2);
  problem.spec = signal(2) & signal(3) & signal(4);
  CHECK(relevant_signals(problem) == SignalSet{0, 1, 2});

  problem.observers.push_back({problem::Knowledge::spec, {0, 4}});
  CHECK(relevant_signals(problem) == SignalSet{0, 1, 2});
  problem.secrets.push_back({"other", signal(0), problem.pool->constant(true), 1});
  CHECK(relevant_signals(problem) == SignalSet{0, 1, 2, 3});
  problem.observers.back().knows = problem::Knowledge::transducer;
  CHECK(relevant_signals(problem) == SignalSet{0, 1, 2, 3, 5});
}

TEST_CASE("an unknown answer refutes nothing") {
  const auto strategy = GENERATE(Algorithm::hitting_sets, Algorithm::exhaustive);
  int unproved = 0;
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    CAPTURE(strategy, seed);
    test::Random random(seed);
    World world = random_world(random);
    world.problem.budget.reset();
    const auto unreliable = [&](const Query& query) -> Result {
      const auto mood = base::mix(seed, base::Hash{}(query.hidden)) % 4;
      if (mood == 0) throw runtime::TooLarge("too large");
      return mood == 1 ? Result{.reason = "no idea"} : world(query);
    };
    const problem::SearchOutcome outcome = search(world.problem, unreliable, {strategy});
    const std::vector<problem::Choice> sets = world.minimal_sets();
    REQUIRE(outcome.result.verdict != (sets.empty() ? Verdict::realizable : Verdict::unrealizable));
    if (outcome.result.verdict == Verdict::unknown) REQUIRE(!outcome.result.reason.empty());
    if (!sets.empty()) REQUIRE(outcome.lower_bound <= sets.front().cost);
    if (outcome.result.verdict != Verdict::realizable) continue;
    REQUIRE(world.works(outcome.choice.hidden));
    REQUIRE(outcome.optimal == (outcome.choice.cost == outcome.lower_bound));
    unproved += outcome.optimal ? 0 : 1;
  }
  CHECK(unproved > 5);
}

TEST_CASE("41 signals take few queries, and a solver that never knows is given up on") {
  const World world = ring(41);
  const problem::SearchOutcome outcome = search(world.problem, world);
  CHECK(outcome.optimal);
  CHECK(outcome.choice.cost == 21);
  CHECK(outcome.result.stats.at("search_queries") < 2000);

  const auto clueless = [](const Query&) { return Result{.reason = "no idea"}; };
  CHECK(search(world.problem, clueless).result.reason == "no idea");
}

TEST_CASE("queries that never end stall nothing, even on one core") {
  const World world = ring(5);
  const auto moody = [&](const Query& query) {
    if (query.hidden.empty() || query.hidden.size() == 5) never_answer();
    return world(query);
  };
  const runtime::Run run({.threads = 1});
  const problem::SearchOutcome outcome = search(world.problem, moody);
  CHECK(outcome.optimal);
  CHECK(outcome.choice.cost == 3);
}

TEST_CASE("a stopped search returns its best machine and a true lower bound") {
  const World world = ring(21);
  const int answers = GENERATE(0, 1, 20, 80);
  runtime::Run run({.threads = 1});
  std::atomic<int> asked = 0;
  const problem::SearchOutcome outcome = search(world.problem, [&](const Query& query) {
    if (!query.secrets.empty() && asked++ == answers) run.stop("time is up");
    return world(query);
  });
  CHECK(!outcome.optimal);
  CHECK(outcome.lower_bound <= 11);
  if (answers == 0) CHECK(outcome.result.reason == "time is up");
  if (answers < 20) return;
  CHECK(outcome.result.controller.value().outputs() == outcome.choice.hidden);
  CHECK(world.works(outcome.choice.hidden));
  CHECK(outcome.choice.cost < 21);
}

TEST_CASE("a given set, or no secret, takes one query") {
  World world = ring(4);
  int asked = 0;
  const auto counted = [&](const Query& query) {
    ++asked;
    return world(query);
  };
  world.problem.hidden = SignalSet{0, 1, 2};
  const problem::SearchOutcome given = search(world.problem, counted);
  CHECK(given.choice == problem::Choice{{0, 1, 2}, 3});
  CHECK(!given.optimal);

  world.problem.hidden = SignalSet{0};
  CHECK(!search(world.problem, counted, {.explain = false}).explanation);

  world.problem.hidden.reset();
  world.problem.secrets.clear();
  CHECK(search(world.problem, counted).optimal);
  CHECK(asked == 3);
}

TEST_CASE("the explanation blames the specification, and gives up when that takes too long") {
  World world = ring(4);
  const auto hopeless = [](const Query&) { return Result{Verdict::unrealizable}; };
  CHECK(search(world.problem, hopeless).explanation.value().cause == problem::Cause::specification);

  world.problem.hidden = SignalSet{};
  const problem::SearchOutcome outcome = search(world.problem, [&](const Query& query) {
    if (query.secrets.empty()) never_answer();
    return world(query);
  });
  CHECK(outcome.result.verdict == Verdict::unrealizable);
  CHECK(!outcome.explanation);
}

}  // namespace
}  // namespace veil::hiding
