#include "solvers/bounded/solver.hpp"

#include "check/judge.hpp"
#include "helpers/catch.hpp"
#include "helpers/tables.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"
#include "support/text/error.hpp"

namespace veil::bounded {
namespace {

using ltl::Formula;
using ltl::SignalSet;
using problem::Knowledge;
using problem::Privacy;
using problem::Problem;
using problem::Result;
using problem::Role;
using problem::Semantics;
using problem::Verdict;

Problem with_signals(std::uint32_t inputs, std::uint32_t outputs) {
  Problem problem;
  while (problem.signals.size() < inputs) problem.signals.declare({"i", Role::input});
  while (problem.signals.size() < inputs + outputs) problem.signals.declare({"o", Role::output});
  problem.hidden = SignalSet{};
  return problem;
}

/// One input, one output and one secret, with a specification that often needs memory.
Problem tiny_problem(test::Random& random, Knowledge observer) {
  Problem problem = with_signals(1, 1);
  ltl::Pool& pool = *problem.pool;
  problem.spec = random.formula(pool, 2, 1 + random.below(4));
  if (random.coin()) {
    problem.spec = always(eventually(pool.signal(1))) & always(eventually(!pool.signal(1))) &
                   (random.coin() ? problem.spec : pool.constant(true));
  }
  problem.secrets = {{"secret", random.formula(pool, 2, 1 + random.below(3)),
                      random.below(4) == 0 ? random.formula(pool, 2, 2) : pool.constant(true)}};
  problem.hidden = random.below(4) == 0 ? random.subset(2) : base::set_union(random.subset(2), {0});
  problem.observers[0].knows = observer;
  if (random.below(4) == 0) problem.semantics = Semantics::moore;
  return problem;
}

bool has_shape(const Problem& problem, const SizeOptions& options, const test::MealyTable& table) {
  return (problem.semantics == Semantics::mealy || table.is_moore(problem.outputs())) &&
         (options.counting == Counting::mealy || table.is_labelled(problem.outputs()));
}

/// Tries every machine with `options.max_states` states.
bool some_machine_works(const Problem& problem, const SizeOptions& options) {
  const SignalSet& hidden = problem.hidden.value();
  SignalSet outputs = problem.outputs();
  if (options.privacy == Privacy::certified) {
    for (const ltl::Signal signal : hidden)
      outputs.push_back(problem.signals.copy(problem::Role::certificate, signal, 0));
  }
  automata::Compiler compiler(problem.automata);
  test::MealyTable table(problem.inputs(), outputs, options.max_states.value());
  do {
    if (!has_shape(problem, options, table)) continue;

    check::Judge judge(problem, table.machine(), compiler);
    if (judge.violation()) continue;
    const bool is_plain = options.privacy == Privacy::plain;
    if (!(is_plain ? judge.leak(0, hidden) : judge.bad_certificate(0, hidden))) return true;
  } while (table.advance());
  return false;
}

/// Solves the problem, and checks the machine if there is one.
Result solve(const Problem& problem, const SizeOptions& options, const Pipeline& pipeline = {}) {
  const SignalSet& hidden = problem.hidden.value();
  Result result = make_solver(problem, options, pipeline)(problem::query_for(problem, hidden));
  REQUIRE(result.controller.has_value() == (result.verdict == Verdict::realizable));
  if (const auto& machine = result.controller) {
    REQUIRE(check::judge(problem, *machine, hidden, options.privacy).holds());
    if (options.max_states) REQUIRE(machine->size() <= *options.max_states);
    if (machine->inputs().size() < 8) {
      REQUIRE(has_shape(problem, options, test::MealyTable(machine->listed())));
    }
  }
  return result;
}

Problem arbiter(std::uint32_t clients) {
  Problem problem = with_signals(clients, clients);
  ltl::Pool& pool = *problem.pool;
  for (ltl::Signal i = 0; i < clients; ++i) {
    const Formula grant = pool.signal(clients + i);
    problem.spec = problem.spec & always(implies(pool.signal(i), eventually(grant)));
    for (ltl::Signal j = 0; j < i; ++j) {
      problem.spec = problem.spec & always(!(grant & pool.signal(clients + j)));
    }
  }
  return problem;
}

TEST_CASE("the verdict is that of trying every machine") {
  const auto observer = GENERATE(Knowledge::nothing, Knowledge::spec, Knowledge::transducer);
  int realizable = 0;
  int unrealizable = 0;
  for (std::uint32_t seed = 0; seed < 120; ++seed) {
    CAPTURE(observer, seed);
    test::Random random(seed);
    const Problem problem = tiny_problem(random, observer);
    SizeOptions options{seed % 4 == 0 ? 1U : 2U,
                        random.coin() ? Counting::mealy : Counting::labelled};
    if (seed % 8 == 1 && options.counting == Counting::labelled) options.max_states = 3;
    const bool expected = some_machine_works(problem, options);
    ++(expected ? realizable : unrealizable);
    REQUIRE(solve(problem, options).verdict ==
            (expected ? Verdict::realizable : Verdict::unrealizable));

    options.route = Route::safraless;
    REQUIRE(solve(problem, options).verdict !=
            (expected ? Verdict::unrealizable : Verdict::realizable));
  }
  CHECK(realizable > 15);
  CHECK(unrealizable > 15);
}

TEST_CASE("the certified verdict is that of trying every machine, on both routes") {
  int realizable = 0;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const Problem problem =
        tiny_problem(random, random.coin() ? Knowledge::spec : Knowledge::nothing);
    const SizeOptions options{problem.hidden.value().size() < 2 ? 2U : 1U, Counting::labelled,
                              Privacy::certified, random.coin() ? Route::exact : Route::safraless};
    const bool expected = some_machine_works(problem, options);
    realizable += expected ? 1 : 0;
    REQUIRE(solve(problem, options).verdict ==
            (expected ? Verdict::realizable : Verdict::unrealizable));
  }
  CHECK(realizable > 5);
}

TEST_CASE("within a bound too, hiding more never hurts and certified implies plain") {
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.problem();
    const auto works = [&](Privacy privacy) {
      return solve(problem, {2, Counting::labelled, privacy}).verdict == Verdict::realizable;
    };
    const bool certified = works(Privacy::certified);
    const bool plain = works(Privacy::plain);
    REQUIRE((!certified || plain));
    problem.hidden = base::set_union(problem.hidden.value(), random.subset(3));
    REQUIRE((!certified || works(Privacy::certified)));
    REQUIRE((!plain || works(Privacy::plain)));
  }
}

TEST_CASE("a delay of d steps needs 2^d Mealy states and twice as many labelled ones") {
  const std::uint32_t delay = GENERATE(0U, 1U, 2U);
  const auto counting = GENERATE(Counting::mealy, Counting::labelled);
  Problem problem = with_signals(1, 1);
  problem.spec = always(iff(problem.pool->signal(0), next(problem.pool->signal(1), delay)));
  const std::uint32_t least = (counting == Counting::mealy ? 1U : 2U) << delay;
  CHECK(solve(problem, {least, counting}).verdict == Verdict::realizable);
  if (least > 1) CHECK(solve(problem, {least - 1, counting}).verdict == Verdict::unrealizable);
}

TEST_CASE("a wasteful arbiter shrinks to one state for each client") {
  const auto counting = GENERATE(Counting::mealy, Counting::labelled);
  const Problem problem = arbiter(5);
  ltl::Lasso rounds{{}, {{5}, {}, {6}, {7}, {}, {8}, {9}, {9}, {}}};
  const auto wasteful = machine::from_word(rounds, problem.inputs(), problem.outputs());
  const Smallest least = smallest(problem, {.counting = counting}, {}, wasteful);
  CHECK(least.proved);
  CHECK(least.machine.states.size() == 5);
  CHECK(check::judge(problem, least.machine, {}, Privacy::plain).holds());

  runtime::Run run({});
  run.stop("enough");
  const Smallest stopped = smallest(problem, {.counting = counting}, {}, wasteful);
  CHECK(!stopped.proved);
  CHECK(stopped.machine.states.size() == wasteful.states.size());
}

TEST_CASE("thirty inputs need only a few letters") {
  Problem problem = with_signals(30, 30);
  for (ltl::Signal i = 0; i < 30; ++i) {
    problem.spec =
        problem.spec & always(iff(problem.pool->signal(i), problem.pool->signal(30 + i)));
  }
  const Result result = solve(problem, {1, Counting::mealy});
  CHECK(result.verdict == Verdict::realizable);
  CHECK(result.stats.at("sat_input_letters") < 10);
  CHECK(solve(problem, {3, Counting::labelled}).verdict == Verdict::unrealizable);
}

TEST_CASE("where only witnesses fail, the Safraless route says unknown") {
  // A witness would have to foresee the input three steps ahead.
  Problem problem = with_signals(1, 1);
  const Formula foresees = always(iff(problem.pool->signal(1), next(problem.pool->signal(0), 3)));
  problem.secrets = {{"foresight", foresees, problem.spec}};
  problem.hidden = SignalSet{1};
  CHECK(solve(problem, {.max_states = 1}).verdict == Verdict::realizable);
  CHECK(solve(problem, {.max_states = 1, .route = Route::safraless}).verdict == Verdict::unknown);
}

TEST_CASE("against the transducer observer, an unmentioned hidden input serves as noise") {
  Problem problem = with_signals(1, 1);
  problem.secrets = {{"lit", eventually(problem.pool->signal(1)), problem.spec}};
  problem.observers[0].knows = Knowledge::transducer;
  problem.hidden = SignalSet{0, 1};
  CHECK(solve(problem, {}).verdict == Verdict::realizable);
  problem.hidden = SignalSet{1};
  CHECK(solve(problem, {.max_states = 3}).verdict == Verdict::unrealizable);
}

TEST_CASE("without a bound, only a game refutes") {
  // The paper's example: the specification keeps p1 secret, but every machine copies it to q.
  Problem problem = with_signals(2, 1);
  ltl::Pool& pool = *problem.pool;
  problem.secrets = {{"p1", pool.signal(0), pool.constant(true)}};
  problem.spec = iff(pool.signal(2), pool.signal(0)) | always(pool.signal(1));
  problem.hidden = SignalSet{0, 1};
  problem.observers[0].knows = Knowledge::spec;
  CHECK(solve(problem, {.max_states = 2}).verdict == Verdict::realizable);
  problem.observers[0].knows = Knowledge::transducer;
  CHECK(solve(problem, {.max_states = 3}).verdict == Verdict::unrealizable);

  {
    const runtime::Run run({.time = runtime::Seconds(0.2)});
    const auto query = problem::query_for(problem, {0, 1});
    CHECK_THROWS_AS(make_solver(problem, {})(query), runtime::Stopped);
  }
  // For this specification, a game solver answers as the one for two states does.
  const Pipeline pipeline = [](const Problem& posed) {
    return make_solver(posed, {.max_states = 2});
  };
  problem.spec = iff(pool.signal(2), pool.signal(0));
  CHECK(solve(problem, {}, pipeline).verdict == Verdict::unrealizable);
}

TEST_CASE("questions that have no meaning are refused") {
  Problem problem = with_signals(1, 1);
  CHECK_THROWS_AS(make_solver(problem, {.max_states = 0}), text::InputError);
  problem.observers[0].knows = Knowledge::transducer;
  problem.secrets = {{"input", problem.pool->signal(0), problem.spec}};
  CHECK_THROWS_AS(make_solver(problem, {.privacy = Privacy::certified}), text::InputError);
}

}  // namespace
}  // namespace veil::bounded
