#include <algorithm>

#include "automata/emptiness.hpp"
#include "automata/operations.hpp"
#include "check/definitions.hpp"
#include "check/indistinguishable.hpp"
#include "check/judge.hpp"
#include "check/trace.hpp"
#include "helpers/catch.hpp"
#include "helpers/simulation.hpp"
#include "machine/encoding.hpp"
#include "reference.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::Lasso;
using ltl::SignalSet;
using machine::Controller;
using problem::Cost;
using problem::Knowledge;
using problem::Privacy;
using problem::Problem;
using problem::Role;

/// A random problem, and a random machine for it that may toss a coin.
struct Sample {
  explicit Sample(std::uint32_t seed) : random(seed) {}

  [[nodiscard]] std::vector<Controller> forms() const { return {machine, encode(machine)}; }

  Lasso some_computation() {
    Lasso inputs = random.lasso(problem.signals.coin(0) + 1);
    for (auto* part : {&inputs.prefix, &inputs.cycle}) {
      for (SignalSet& step : *part) step = base::set_intersection(step, machine.inputs);
    }
    return test::run(machine, inputs);
  }

  test::Random random;
  Problem problem = test::any_problem(random);
  SignalSet hidden = problem.hidden.value_or(SignalSet());
  SignalSet coins = random.below(4) == 0 ? SignalSet{problem.signals.coin(0)} : SignalSet();
  machine::Machine machine =
      test::any_table(random, base::set_union(problem.inputs(), coins), problem.controlled(), 3)
          .machine();
  test::Reference reference{problem, &machine};
  automata::Automaton legal =
      intersect(reference.computations(machine), reference.language(problem.assumptions));
};

/// A key that is pressed or not, with a mask, and an observer who must never know that it is.
Problem keypad(Knowledge knowledge) {
  Problem problem;
  problem.signals.declare({"key", Role::input});
  problem.signals.declare({"hide_key", Role::mask, std::nullopt});
  problem.masks = {{1, {0}, {}, 1}};
  problem.window = 2;
  problem.hidden = SignalSet();
  problem.observers[0].knows = knowledge;
  problem.secrets = {{"pressed", problem.pool->signal(0), problem.pool->constant(true), 0, 1}};
  return problem;
}

/// The most that a window costs among the first steps of the word, straight from the prices.
Cost dearest_window(const Problem& problem, const Lasso& word, std::uint32_t steps) {
  std::vector<Cost> costs(steps);
  Cost dearest = 0;
  for (std::uint32_t step = 0; step < steps; ++step) {
    for (const problem::Mask& mask : problem.masks) {
      if (!base::contains(letter_at(word, step), mask.signal)) continue;
      const auto price = std::ranges::find_if(mask.prices, [&](const auto& p) {
        return step > 0 && ltl::holds(next(p.when, step - 1), word);
      });
      costs[step] += price == mask.prices.end() ? mask.otherwise : price->cost;
    }
    Cost sum = 0;
    for (std::uint32_t age = 0; age < problem.window && age <= step; ++age)
      sum += costs[step - age];
    dearest = std::max(dearest, sum);
  }
  return dearest;
}

TEST_CASE("the tableau finds the computations that a formula's automaton does") {
  int found = 0;
  for (std::uint32_t seed = 0; seed < 600; ++seed) {
    test::Random random(seed);
    const Problem problem = random.problem();
    const auto some = [&](std::uint32_t size) {
      return random.formula_with_past(*problem.pool, problem.signals.size(), random.below(size));
    };
    Formula formula = some(8);
    for (std::uint32_t pairs = random.below(4); pairs > 0; --pairs) {
      formula = formula & (eventually(always(some(2))) | always(eventually(some(2))));
    }
    CAPTURE(seed, test::text_of(formula));
    const auto machine = test::any_table(random, problem.inputs(), problem.outputs(), 4).machine();
    test::Reference reference(problem, nullptr);
    const automata::Automaton runs = reference.computations(machine);

    const auto word = Judge(problem, encode(machine)).find(formula);
    REQUIRE(word.has_value() ==
            accepted_word(intersect(runs, reference.language(formula))).has_value());
    if (!word) continue;
    ++found;
    REQUIRE(accepts(runs, *word));
    REQUIRE(ltl::holds(formula, *word));
  }
  CHECK(found > 150);
  CHECK(found < 500);
}

TEST_CASE("leaks are those of brute force, in a list of states and in latches") {
  int leaks = 0;
  int kept = 0;
  int in_hindsight = 0;
  for (std::uint32_t seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    Sample s(seed);
    for (std::size_t k = 0; k < s.problem.secrets.size(); ++k) {
      const problem::Secret& secret = s.problem.secrets[k];
      const automata::Automaton bad = intersect(s.legal, s.reference.leaking(k));
      const bool is_leaky = accepted_word(bad).has_value();
      ++(is_leaky ? leaks : kept);
      for (const Controller& form : s.forms()) {
        const auto leak = Judge(s.problem, form).leak(k, s.hidden);
        REQUIRE(leak.has_value() == is_leaky);
        if (!leak) continue;
        REQUIRE(accepts(bad, leak->computation));
        if (!secret.hindsight) continue;
        const auto step = static_cast<std::uint32_t>(leak->step.value());
        const std::size_t known_at = leak->known_at.value();
        REQUIRE(known_at - step <= *secret.hindsight);
        const auto ruled_out = s.reference.rules_out(
            k, next(!secret.formula, step), test::first_steps(leak->computation, known_at + 1));
        REQUIRE(std::max<std::size_t>(ruled_out.value(), step) == known_at);
        in_hindsight += known_at > step ? 1 : 0;
      }
    }
  }
  CHECK(leaks > 150);
  CHECK(kept > 150);
  CHECK(in_hindsight > 0);
}

TEST_CASE("on one word she knows what brute force says, and from the same step on") {
  constexpr std::uint32_t length = 4;
  int known = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Sample s(seed);
    const problem::Secret& secret = s.problem.secrets[0];
    const Controller form = s.forms()[seed % 2];
    const Lasso word = s.some_computation();
    REQUIRE(leak_on(s.problem, &form, 0, s.hidden, word).has_value() ==
            accepts(s.reference.leaking(0), word));

    const Trace trace = test::first_steps(word, length);
    const auto since = [&](Formula f) {
      return s.reference.rules_out(0, f, trace).value_or(length);
    };
    std::vector<std::optional<std::size_t>> expected(length);
    if (secret.hindsight) {
      for (std::uint32_t step = 0; step < length; ++step) {
        const std::size_t from = std::max<std::size_t>(step, since(next(!secret.formula, step)));
        for (std::size_t now = from; now < length && now - step <= *secret.hindsight; ++now) {
          expected[now] = step;
        }
      }
    } else {
      const std::size_t from = std::min(since(secret.formula | !secret.trigger),
                                        since((!secret.formula) | !secret.trigger));
      for (std::size_t now = from; now < length; ++now) expected[now] = 0;
    }
    const auto deduced = deductions(s.problem, &form, 0, s.hidden, trace);
    for (std::size_t now = 0; now < length; ++now) {
      REQUIRE(deduced[now].has_value() == expected[now].has_value());
      if (!deduced[now]) continue;
      ++known;
      REQUIRE(deduced[now]->step.value_or(0) == expected[now]);
    }
  }
  CHECK(known > 100);
}

TEST_CASE("a formula fails at the first step that leaves it no continuation") {
  int failed = 0;
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.unusual_problem();
    const Formula formula = problem.spec & problem.assumptions;
    problem.assumptions = problem.pool->constant(true);
    problem.observers = {{}, {}};
    problem.hidden = SignalSet();
    const Lasso word = random.lasso(problem.signals.size());
    const Trace trace = test::first_steps(word, 40);

    test::Reference reference(problem, nullptr);
    const auto expected = reference.rules_out(0, formula, trace);
    REQUIRE(first_failure(problem, formula, word) == expected);
    REQUIRE(first_failure(problem, formula, trace) == expected);
    REQUIRE(satisfies(problem, formula, word) == accepts(reference.language(formula), word));
    failed += expected > 0U ? 1 : 0;
  }
  CHECK(failed > 10);
}

TEST_CASE("a good certificate of a step secret is an alibi for every step") {
  int good = 0;
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.unusual_problem();
    problem.secrets.resize(1);
    if (!problem.secrets[0].hindsight) continue;
    problem.secrets[0].hindsight = ltl::forever;
    const SignalSet hidden = problem.hidden.value();
    const SignalSet outputs = base::set_union(problem.outputs(), problem.certificates(0, hidden));
    const auto machine = test::any_table(random, problem.inputs(), outputs, 2).machine();
    Judge judge(problem, machine);
    if (const auto bad = judge.bad_certificate(0, hidden)) {
      REQUIRE(ltl::holds(eventually(problem.secrets[0].formula), bad->computation));
    } else if (!judge.violation()) {
      ++good;
      REQUIRE(!judge.leak(0, hidden));
    }
  }
  CHECK(good > 5);
}

TEST_CASE("an indistinguishable pair is a computation and a word that she cannot tell from it") {
  int found = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Sample s(seed);
    const auto pair = find_indistinguishable_pair(s.problem, s.forms()[seed % 2], s.hidden, 0);
    if (!pair) continue;
    ++found;
    const problem::Observer observer = s.problem.observer_of(0, s.hidden);
    REQUIRE(accepts(s.legal, pair->run));
    REQUIRE(satisfies(s.problem, known(s.problem, observer.knows), pair->alternative));
    if (observer.knows == Knowledge::transducer) REQUIRE(accepts(s.legal, pair->alternative));
    for (std::size_t step = 0; step < pair->run.prefix.size() + pair->run.cycle.size(); ++step) {
      const SignalSet& letter = letter_at(pair->run, step);
      SignalSet unseen = base::set_union(observer.hidden, s.coins);
      for (const problem::Mask& mask : s.problem.masks) {
        if (base::contains(letter, mask.signal)) unseen = base::set_union(unseen, mask.covers);
      }
      REQUIRE(base::set_difference(letter, unseen) ==
              base::set_difference(letter_at(pair->alternative, step), unseen));
    }
    const Formula fact =
        next(s.problem.secrets[0].formula, static_cast<std::uint32_t>(pair->step.value_or(0)));
    REQUIRE(satisfies(s.problem, fact, pair->run) == pair->value);
    REQUIRE(satisfies(s.problem, fact, pair->alternative) != pair->value);
  }
  CHECK(found > 25);
}

TEST_CASE("the observer who knows the machine learns from its masks") {
  // The key is always masked, and so is the lamp after the key was pressed.
  const auto knowledge = GENERATE(Knowledge::nothing, Knowledge::spec, Knowledge::transducer);
  Problem problem = keypad(knowledge);
  problem.signals.declare({"lamp", Role::output});
  problem.signals.declare({"hide_lamp", Role::mask, std::nullopt});
  problem.masks.push_back({3, {2}, {}, 5});
  test::MealyTable table({0}, {1, 2, 3}, 2);
  table.moves = {{{0, 0b001}, {1, 0b001}}, {{0, 0b101}, {1, 0b101}}};

  const problem::Judgement judgement = judge(problem, table.machine(), {}, Privacy::plain);
  CHECK(judgement.window_cost == 12);
  REQUIRE(judgement.has_leak() == (knowledge == Knowledge::transducer));
  if (const auto& leak = judgement.leaks[0]) {
    CHECK(leak->step == 0);
    CHECK(leak->known_at == 1);
  }
}

TEST_CASE("a machine whose masks go over the budget does not pass") {
  Problem problem = keypad(Knowledge::nothing);
  test::MealyTable table({0}, {1}, 1);
  table.moves[0].assign(2, {0, 1});
  for (const Cost budget : {1, 2}) {
    problem.budget = budget;
    CHECK(judge(problem, table.machine(), {}, Privacy::plain).holds() == (budget == 2));
    CHECK((make_solver(problem, table.machine())(query_for(problem, {})).verdict ==
           problem::Verdict::realizable) == (budget == 2));
  }
}

TEST_CASE("the cost of a window is that of the dearest run, with prices by history") {
  // Two states and two steps of history are all reached well before the last window starts.
  constexpr std::uint32_t length = 7;
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = keypad(Knowledge::nothing);
    const Formula key = problem.pool->signal(0);
    problem.assumptions = always(key);
    problem.window = 1 + random.below(3);
    problem.masks[0].prices = {
        {random.formula_with_past(*problem.pool, 2, 1, false), random.below(5)},
        {random.coin() ? key : !key, random.below(5)}};
    const auto machine = test::any_table(random, {0}, {1}, 2).machine();

    Cost dearest = 0;
    for (std::uint32_t keys = 0; keys < 1U << length; ++keys) {
      Lasso inputs{{}, {{}}};
      for (std::uint32_t step = 0; step < length; ++step) {
        inputs.prefix.push_back((keys >> step & 1U) != 0 ? SignalSet{0} : SignalSet{});
      }
      const Lasso word = test::run(machine, inputs);
      dearest = std::max(dearest, dearest_window(problem, word, length));
      if (keys % 32 != 5) continue;
      const Cost cost = dearest_window(problem, word, 2 * length);
      REQUIRE(ltl::holds(affordable(problem, cost), word));
      if (cost > 0) REQUIRE(!ltl::holds(affordable(problem, cost - 1), word));
    }
    REQUIRE(Judge(problem, machine).window_cost() == dearest);
    REQUIRE(Judge(problem, encode(machine)).window_cost() == dearest);
  }
}

TEST_CASE("a circuit with 2^60 states is judged against the observer who knows it") {
  // A delay line: the output repeats the hidden input, which she thus learns in hindsight.
  constexpr std::uint32_t delay = 60;
  Problem problem;
  problem.signals.declare({"i", Role::input});
  problem.signals.declare({"o", Role::output});
  problem.observers[0].knows = Knowledge::transducer;
  const Formula input = problem.pool->signal(0);
  const Formula truth = problem.pool->constant(true);
  problem.secrets = {{"soon", input, truth, 0, 3},
                     {"ever", input, truth, 0, ltl::forever},
                     {"first", input, truth}};

  machine::SymbolicMachine line{dd::Manager(), {0}, {1}};
  dd::Diagram last = line.manager.literal(0);
  for (dd::Variable latch = 2; latch < 2 + delay; ++latch) {
    line.latches.emplace_back(latch, std::exchange(last, line.manager.literal(latch)));
  }
  line.wires = {{1, last}};
  const problem::Judgement judgement = judge(problem, line, {0}, Privacy::plain);
  CHECK(!judgement.leaks[0]);
  CHECK(judgement.leaks[1].value().known_at == delay);
  CHECK(judgement.leaks[2]);
}

}  // namespace
}  // namespace veil::check
