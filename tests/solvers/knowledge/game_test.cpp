#include "solvers/knowledge/game/game.hpp"

#include <string>
#include <tuple>

#include "helpers/catch.hpp"
#include "helpers/tables.hpp"
#include "solvers/bounded/solver.hpp"
#include "solvers/knowledge/coinless/game.hpp"
#include "solvers/knowledge/reduction.hpp"
#include "support/base/sorted.hpp"

namespace veil::knowledge {
namespace {

using ltl::Formula;
using problem::Problem;
using problem::Role;

/// One input and one or two outputs, a safety specification, and secrets about the past.
Problem exact_problem(test::Random& random) {
  Problem problem;
  ltl::Pool& pool = *problem.pool;
  const std::uint32_t signals = 2 + random.below(2);
  for (std::uint32_t i = 0; i < signals; ++i)
    problem.signals.declare({"p" + std::to_string(i), i == 0 ? Role::input : Role::output});
  const auto past = [&](std::uint32_t count) {
    return random.formula_with_past(pool, count, random.below(3), false);
  };
  const auto invariant = [&](std::uint32_t count) {
    const Formula now = past(count);
    const Formula then = past(count);
    return always(now | next(then, random.below(2)));
  };
  for (auto count = random.below(3); count > 0; --count)
    problem.spec = problem.spec & invariant(signals);
  if (random.below(3) == 0) problem.assumptions = invariant(random.coin() ? 1 : signals);
  if (random.below(8) == 0) problem.assumptions = always(eventually(past(1)));
  const Formula secret = past(signals);
  problem.secrets = {{"one", secret, pool.constant(true), 0, random.below(4) / 2}};
  if (random.coin()) problem.secrets.push_back({"other", !secret, pool.constant(true), 0, 0});
  const ltl::SignalSet some = random.subset(signals);
  problem.hidden = base::set_union(some, random.subset(signals));
  if (random.below(4) == 0) problem.semantics = problem::Semantics::moore;
  if (random.below(4) == 0) random.add_masks(problem);
  return problem;
}

Instance instance_of(Problem problem) {
  problem.observers[0].knows = problem::Knowledge::transducer;
  problem.coins = true;
  return {problem, query_for(problem, problem.hidden.value())};
}

bool is_in_turn(const Problem& problem, const test::MealyTable& table) {
  return table.is_moore(problem.semantics == problem::Semantics::moore ? problem.controlled()
                                                                       : problem.mask_signals());
}

/// Tries the machines with one state and one coin, or the first so many if they are more, and then
/// bounded synthesis with two states.
bool some_tiny_machine_works(const Instance& instance) {
  const Problem& problem = instance.problem;
  test::MealyTable table(base::set_union(problem.inputs(), {problem.signals.coin(0)}),
                         problem.controlled(), 1);
  for (int left = 256; left > 0; left = table.advance() ? left - 1 : 0) {
    if (is_in_turn(problem, table) && instance.is_solved_by(table.machine())) return true;
  }
  return bounded::make_solver(problem, {.max_states = 2})(query_for(problem, instance.hidden))
             .verdict == problem::Verdict::realizable;
}

void require_solution(const Instance& instance, const machine::Controller& controller) {
  const machine::Machine listed = controller.with_states_listed().listed();
  REQUIRE(listed.outputs == instance.problem.controlled());
  REQUIRE(is_in_turn(instance.problem, test::MealyTable(listed)));
  REQUIRE(instance.is_solved_by(listed));
}

std::optional<Strategy> strategy_of(KnowledgeGame& game, Choices choices) {
  const auto start = game.solve(choices);
  return start ? std::optional(game.strategy_from(*start)) : std::nullopt;
}

std::optional<Strategy> lean_strategy(const BeliefArena& arena) {
  KnowledgeGame game(arena);
  return strategy_of(game, Choices::few);
}

TEST_CASE("an exact game is won with a private machine, or no tiny machine is private") {
  int won = 0;
  int lost = 0;
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const Instance instance = instance_of(exact_problem(random));
    automata::Compiler compiler(instance.problem.automata);
    const Conditions conditions = relaxed(instance, instance.hidden, 1);
    const BeliefArena arena(instance.problem, compiler, conditions);
    REQUIRE((conditions.has_exact_secrets && !arena.has_liveness && arena.assumptions.are_exact));
    KnowledgeGame game(arena);
    const auto lean = strategy_of(game, Choices::few);
    const auto widest = strategy_of(game, Choices::all);
    REQUIRE(lean.has_value() == widest.has_value());
    ++(lean ? won : lost);
    if (!lean || !widest) {
      REQUIRE(!some_tiny_machine_works(instance));
      continue;
    }
    require_solution(instance, implement(instance.problem, arena, *lean));
    require_solution(instance, implement(instance.problem, arena, *widest));
  }
  CHECK(won > 30);
  CHECK(lost > 30);
}

TEST_CASE("the game without coins gives private machines, and misses none of one state") {
  int won = 0;
  int lost = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const Instance instance = instance_of(exact_problem(random));
    const Problem& problem = instance.problem;
    if (problem.window || assumptions_mention_outputs(problem)) continue;
    automata::Compiler compiler(problem.automata);
    const BeliefArena arena(problem, compiler, relaxed(instance, instance.hidden, 1));
    if (intersects(arena.initial, arena.assumptions.defeated)) continue;
    const auto machine = win_without_coins(problem, arena);
    ++(machine ? won : lost);
    if (machine) {
      REQUIRE(machine->inputs == problem.inputs());
      require_solution(instance, *machine);
      continue;
    }
    // The game leaves out an input that no formula mentions, which a machine may use as a coin.
    if (arena.players.inputs.is_true()) continue;
    test::MealyTable table(problem.inputs(), problem.controlled(), 1);
    do {
      REQUIRE(!(is_in_turn(problem, table) && instance.is_solved_by(table.machine())));
    } while (table.advance());
  }
  CHECK(won > 20);
  CHECK(lost > 20);
}

TEST_CASE("a lost relaxation leaves no tiny machine, whatever the problem") {
  int lost = 0;
  for (std::uint32_t seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.unusual_problem();
    if (random.coin()) problem.observers[1].knows = problem::Knowledge::transducer;
    const Instance instance = instance_of(problem);
    automata::Compiler compiler(problem.automata);
    for (const ltl::SignalSet& hidden : instance.hidden_sets()) {
      const Conditions conditions = relaxed(instance, hidden, 2);
      const BeliefArena arena(instance.problem, compiler, conditions);
      const auto strategy = lean_strategy(arena);
      if (!strategy) {
        ++lost;
        REQUIRE(!some_tiny_machine_works(instance));
      } else if (conditions.has_exact_secrets && !arena.has_liveness &&
                 arena.assumptions.are_exact) {
        require_solution(instance, implement(instance.problem, arena, *strategy));
      }
    }
  }
  CHECK(lost > 12);
}

TEST_CASE("without assumptions, a won strengthening has a private machine") {
  int won = 0;
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.unusual_problem();
    problem.assumptions = problem.pool->constant(true);
    if (random.coin()) problem.observers[1].knows = problem::Knowledge::transducer;
    if (random.below(3) == 0) random.add_masks(problem);
    // The copies that a weaker observer's view needs then get greater numbers than any coin.
    for (std::size_t k = 0; k < problem.signals.size(); ++k) std::ignore = problem.signals.coin(k);
    const Instance instance = instance_of(problem);
    automata::Compiler compiler(problem.automata);
    const BeliefArena arena(instance.problem, compiler, strengthened(instance, 2));
    if (const auto strategy = lean_strategy(arena)) {
      ++won;
      require_solution(instance, implement(instance.problem, arena, *strategy));
    }
  }
  CHECK(won > 15);
}

TEST_CASE("a reduced machine is still a solution, and has no more coins") {
  int spared = 0;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const Instance instance = instance_of(exact_problem(random));
    automata::Compiler compiler(instance.problem.automata);
    const BeliefArena arena(instance.problem, compiler, relaxed(instance, instance.hidden, 1));
    const auto strategy = lean_strategy(arena);
    if (!strategy) continue;
    const machine::Controller first = implement(instance.problem, arena, *strategy);
    Reduction reduction(instance, first.with_states_listed().listed());
    reduction.drop_choices();
    reduction.merge_states();
    require_solution(instance, reduction.best());
    REQUIRE(reduction.best().inputs.size() <= first.inputs().size());
    spared += reduction.best().inputs.size() < first.inputs().size() ? 1 : 0;
  }
  CHECK(spared > 3);
}

}  // namespace
}  // namespace veil::knowledge
