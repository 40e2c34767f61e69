#include "check/judge.hpp"

#include <utility>

#include "automata/emptiness.hpp"
#include "automata/operations.hpp"
#include "automata/translate/compiler.hpp"
#include "check/indistinguishable.hpp"
#include "helpers/catch.hpp"
#include "helpers/tables.hpp"
#include "machine/encoding.hpp"
#include "support/base/sorted.hpp"
#include "support/text/error.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::Lasso;
using ltl::SignalSet;
using problem::Knowledge;
using problem::Privacy;
using problem::Problem;
using problem::Role;

template <class Change>
Lasso map_steps(Lasso word, Change change) {
  for (SignalSet& step : word.prefix) step = change(step);
  for (SignalSet& step : word.cycle) step = change(step);
  return word;
}

Lasso only(const SignalSet& signals, const Lasso& word) {
  return map_steps(word, [&](const SignalSet& s) { return base::set_intersection(s, signals); });
}

/// A problem with a machine, and the definitions on one word at a time: nothing is complemented.
struct Case {
  Problem problem;
  machine::Machine machine;
  SignalSet hidden = problem.hidden.value();
  automata::Automaton runs = machine::computations(machine, dd::Manager());
  automata::Compiler compiler{problem.automata};

  [[nodiscard]] SignalSet visible() const {
    return base::set_difference(base::set_union(problem.inputs(), problem.outputs()), hidden);
  }

  [[nodiscard]] Lasso run_on(const Lasso& word) const {
    return test::run(machine, only(machine.inputs, word));
  }

  [[nodiscard]] bool is_computation(const Lasso& word) const {
    return ltl::shortest_form(run_on(word)) == ltl::shortest_form(word);
  }

  bool holds(Formula f, const Lasso& word) {
    return f.is_ltl() ? ltl::holds(f, word) : accepts(compiler.buchi(runs.manager, f), word);
  }

  /// Whether some word of the observer's view satisfies f.
  bool deems_possible(Formula f, const Lasso& word) {
    if (problem.greatest_knowledge() == Knowledge::spec) f = f & problem.spec;
    auto view = automata::word_automaton(runs.manager, word, visible());
    if (problem.greatest_knowledge() == Knowledge::transducer) view = intersect(view, runs);
    return accepted_word(intersect(view, compiler.buchi(runs.manager, f))).has_value();
  }

  bool keeps(const problem::Secret& secret, const Lasso& word) {
    return deems_possible(!secret.trigger, word) ||
           (deems_possible(secret.formula, word) && deems_possible(!secret.formula, word));
  }

  bool certifies(std::size_t k, const Lasso& word) {
    const Lasso other = map_steps(word, [&](const SignalSet& step) {
      SignalSet letter = base::set_intersection(step, visible());
      for (const ltl::Signal signal : hidden) {
        if (base::contains(step, problem.signals.copy(problem::Role::certificate, signal, k)))
          letter.push_back(signal);
      }
      return base::sorted_set(letter);
    });
    const Formula formula = problem.secrets[k].formula;
    const Formula trigger = problem.secrets[k].trigger;
    if (!holds(trigger, word)) return true;
    if (problem.greatest_knowledge() == Knowledge::spec && !holds(problem.spec, other))
      return false;
    return !holds(trigger, other) || holds(formula, word) != holds(formula, other);
  }
};

machine::Machine random_machine(test::Random& random, const Problem& problem, SignalSet outputs,
                                std::uint32_t states) {
  test::MealyTable table(problem.inputs(), base::sorted_set(std::move(outputs)), states);
  table.randomize(random);
  return table.machine();
}

/// Each secret is joined with a nondeterministic parity automaton over the first two signals.
void add_automata(test::Random& random, Problem& problem) {
  for (problem::Secret& secret : problem.secrets) {
    const auto number = problem.automata.add(random.automaton(dd::Manager(), 2, 2, 0, 2));
    const Formula leaf =
        problem.pool->automaton(number, {problem.pool->signal(0), problem.pool->signal(2)});
    secret.formula = random.coin() ? leaf : leaf | secret.formula;
  }
}

/// One input i and one output o, with i hidden.
Problem relay(Knowledge observer) {
  Problem problem;
  problem.signals.declare({"i", Role::input});
  problem.signals.declare({"o", Role::output});
  problem.secrets = {{"busy", always(eventually(problem.pool->signal(0))), problem.spec}};
  problem.hidden = SignalSet{0};
  problem.observers[0].knows = observer;
  return problem;
}

TEST_CASE("witnesses replay, and where there is none no sampled computation fails") {
  int leaks = 0;
  int kept = 0;
  for (std::uint32_t seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.problem();
    if (seed % 3 == 0) problem.observers[0].knows = Knowledge::transducer;
    if (seed % 5 == 0) add_automata(random, problem);
    Case c{problem, random_machine(random, problem, problem.outputs(), 1 + random.below(4))};
    const problem::Judgement judgement = judge(problem, c.machine, c.hidden, Privacy::plain);

    if (const auto& word = judgement.violation) {
      REQUIRE(c.is_computation(*word));
      REQUIRE(!c.holds(problem.spec, *word));
    }
    for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
      const Formula formula = problem.secrets[k].formula;
      const Formula trigger = problem.secrets[k].trigger;
      const auto& leak = judgement.leaks[k];
      ++(leak ? leaks : kept);
      if (!leak) continue;
      REQUIRE(c.is_computation(leak->computation));
      REQUIRE(leak->revealed.has_value());
      REQUIRE(!c.deems_possible(!trigger, leak->computation));
      REQUIRE(!c.deems_possible(leak->revealed == true ? !formula : formula, leak->computation));
    }
    for (int sample = 0; sample < 10; ++sample) {
      const Lasso word = c.run_on(random.lasso(2));
      REQUIRE((judgement.violation || c.holds(problem.spec, word)));
      for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
        REQUIRE((judgement.leaks[k] || c.keeps(problem.secrets[k], word)));
      }
    }
  }
  CHECK(leaks > 100);
  CHECK(kept > 100);
}

TEST_CASE("certificates are judged by their definition, and good ones imply plain privacy") {
  int good = 0;
  for (std::uint32_t seed = 0; seed < 800; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const Problem problem = random.problem();
    SignalSet outputs = problem.outputs();
    for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
      for (const ltl::Signal s : problem.hidden.value())
        outputs.push_back(problem.signals.copy(problem::Role::certificate, s, k));
    }
    Case c{problem, random_machine(random, problem, outputs, 1 + random.below(2))};
    const problem::Judgement certified = judge(problem, c.machine, c.hidden, Privacy::certified);
    const problem::Judgement plain = judge(problem, c.machine, c.hidden, Privacy::plain);
    for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
      if (const auto& leak = certified.leaks[k]) {
        REQUIRE(c.is_computation(leak->computation));
        REQUIRE(!c.certifies(k, leak->computation));
        continue;
      }
      ++good;
      for (int sample = 0; sample < 10; ++sample) {
        REQUIRE(c.certifies(k, c.run_on(random.lasso(2))));
      }
      if (!plain.violation) REQUIRE(!plain.leaks[k]);
    }
  }
  CHECK(good > 50);
}

TEST_CASE("a machine in latches gets the judgement of its list of states, with true witnesses") {
  int faults = 0;
  for (std::uint32_t seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.problem();
    if (seed % 5 == 0) add_automata(random, problem);
    Case c{problem, random_machine(random, problem, problem.outputs(), 1 + random.below(7))};
    const problem::Judgement listed = judge(problem, c.machine, c.hidden, Privacy::plain);
    const problem::Judgement latched = judge(problem, encode(c.machine), c.hidden, Privacy::plain);

    REQUIRE(latched.violation.has_value() == listed.violation.has_value());
    if (const auto& word = latched.violation) {
      REQUIRE(c.is_computation(*word));
      REQUIRE(!c.holds(problem.spec, *word));
    }
    for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
      const auto& leak = latched.leaks[k];
      REQUIRE(leak.has_value() == listed.leaks[k].has_value());
      if (!leak) continue;
      REQUIRE(c.is_computation(leak->computation));
      REQUIRE(!c.keeps(problem.secrets[k], leak->computation));
    }
    faults += latched.holds() ? 0 : 1;
  }
  CHECK(faults > 100);
  CHECK(faults < 590);
}

TEST_CASE("an alternative looks the same, is deemed possible, and flips the secret") {
  int found = 0;
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.problem();
    if (seed % 3 == 0) problem.observers[0].knows = Knowledge::transducer;
    Case c{problem, random_machine(random, problem, problem.outputs(), 3)};
    const Formula secret = problem.secrets[0].formula;
    const auto pair = find_indistinguishable_pair(problem, c.machine, c.hidden, 0);
    if (!pair) {
      const Lasso word = c.run_on(random.lasso(2));
      REQUIRE(!c.deems_possible(c.holds(secret, word) ? !secret : secret, word));
      continue;
    }
    ++found;
    REQUIRE(c.is_computation(pair->run));
    REQUIRE(only(c.visible(), pair->run) == only(c.visible(), pair->alternative));
    REQUIRE(c.holds(secret, pair->run) == pair->value);
    REQUIRE(c.holds(secret, pair->alternative) != pair->value);
    if (problem.greatest_knowledge() == Knowledge::spec)
      REQUIRE(c.holds(problem.spec, pair->alternative));
    if (problem.greatest_knowledge() == Knowledge::transducer)
      REQUIRE(c.is_computation(pair->alternative));
  }
  CHECK(found > 100);
}

TEST_CASE("any one changed output of a delay line is caught") {
  // o repeats i three steps later; a state holds the last three inputs.
  Problem problem = relay(Knowledge::nothing);
  problem.spec = always(iff(problem.pool->signal(0), next(problem.pool->signal(1), 3)));
  test::MealyTable table({0}, {1}, 8);
  for (std::uint32_t state = 0; state < 8; ++state) {
    for (const std::uint32_t i : {0U, 1U}) table.moves[state][i] = {(2 * state + i) % 8, state / 4};
  }
  REQUIRE(judge(problem, table.machine(), {0}, Privacy::plain).holds());
  for (auto& row : table.moves) {
    for (auto& move : row) {
      move.outputs ^= 1U;
      const Case mutant{problem, table.machine()};
      const Lasso word = judge(problem, mutant.machine, {0}, Privacy::plain).violation.value();
      CHECK(mutant.is_computation(word));
      CHECK(!ltl::holds(problem.spec, word));
      CHECK(word.prefix.size() + word.cycle.size() <= 10);
      move.outputs ^= 1U;
    }
  }
}

TEST_CASE("one changed output leaks only to the observer who knows the transducer") {
  const auto observer = GENERATE(Knowledge::nothing, Knowledge::spec, Knowledge::transducer);
  const Problem problem = relay(observer);
  test::MealyTable table({0}, {1}, 1);
  CHECK(judge(problem, table.machine(), {0}, Privacy::plain).holds());
  table.moves[0][1].outputs = 1;
  CHECK(judge(problem, table.machine(), {0}, Privacy::plain).holds() ==
        (observer != Knowledge::transducer));
}

TEST_CASE("every choice of a free output is a behaviour") {
  Problem problem = relay(Knowledge::transducer);
  problem.spec = eventually(problem.pool->signal(1));
  const problem::Judgement judgement =
      judge(problem, test::MealyTable({0}, {1}, 1).machine(), {0}, Privacy::plain);
  CHECK(judgement.violation == Lasso{{}, {{}}});
  CHECK(!judgement.leaks[0]);
}

TEST_CASE("many fairness assumptions do not split the machine's edges") {
  constexpr ltl::Signal clients = 40;
  Problem problem;
  while (problem.signals.size() < clients) problem.signals.declare({"request", Role::input});
  std::vector<Formula> fair;
  for (ltl::Signal i = 0; i < clients; ++i) {
    fair.push_back(always(eventually(problem.pool->signal(i))));
  }
  const Formula first = problem.pool->signal(0);
  problem.spec = implies(problem.pool->all_of(fair), eventually(first & problem.pool->signal(1)));
  const machine::NondeterministicMachine anything{
      problem.inputs(), {}, automata::universal(dd::Manager())};
  CHECK(!ltl::holds(problem.spec, judge(problem, anything, {}, Privacy::plain).violation.value()));
  problem.spec = implies(problem.pool->all_of(fair), next(eventually(first)));
  CHECK(judge(problem, anything, {}, Privacy::plain).holds());
}

TEST_CASE("a long cycle is found in a wide product without exploring it") {
  // Seven clients wait for a machine that serves them in turn: 357 states times 2^7 who wait.
  constexpr ltl::Signal clients = 7;
  Problem problem;
  while (problem.signals.size() < clients) problem.signals.declare({"request", Role::input});
  while (problem.signals.size() < 2UL * clients) problem.signals.declare({"grant", Role::output});
  Lasso rounds;
  Formula served = problem.spec;
  for (ltl::Signal i = 0; i < clients; ++i) {
    rounds.cycle.push_back({clients + i});
    rounds.cycle.resize(rounds.cycle.size() + 50);
    const Formula grant = problem.pool->signal(clients + i);
    served = served & always(implies(problem.pool->signal(i), eventually(grant)));
  }
  problem.spec = !served;
  const auto machine = machine::from_word(rounds, problem.inputs(), problem.outputs());
  const problem::Judgement judgement = judge(problem, machine, {}, Privacy::plain);
  CHECK(ltl::holds(served, judgement.violation.value()));
  CHECK(judgement.stats.at("check_product_states") < 5000);
}

TEST_CASE("a leak at the far end of 10,000 states is found, and an early one without the rest") {
  constexpr std::uint32_t states = 10'000;
  const Problem problem = relay(Knowledge::transducer);
  test::MealyTable table({0}, {1}, states);
  for (std::uint32_t state = 0; state < states; ++state) {
    table.moves[state].assign(2, {std::min(state + 1, states - 1), state % 2});
  }
  CHECK(judge(problem, table.machine(), {0}, Privacy::plain).holds());

  table.moves.back()[0].outputs = 0;
  const problem::Leak far = judge(problem, table.machine(), {0}, Privacy::plain).leaks[0].value();
  CHECK(far.computation.prefix.size() + far.computation.cycle.size() >= states - 2);

  table.moves[0][1] = {0, 1};
  const problem::Judgement early = judge(problem, table.machine(), {0}, Privacy::plain);
  CHECK(early.leaks[0].value().computation == Lasso{{}, {{0, 1}}});
  CHECK(early.leaks[0].value().revealed == true);
}

TEST_CASE("a machine as a solver agrees with the judge, and hiding more never hurts it") {
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Problem problem = random.problem();
    if (seed % 3 == 0) problem.observers[0].knows = Knowledge::transducer;
    const Case c{problem, random_machine(random, problem, problem.outputs(), 3)};
    const problem::Solver solver = make_solver(problem, c.machine);
    const auto works = [&](const SignalSet& hidden) {
      return solver(problem::query_for(problem, hidden)).verdict == problem::Verdict::realizable;
    };
    problem::Judgement judgement = judge(problem, c.machine, c.hidden, Privacy::plain);
    judgement.violation.reset();
    REQUIRE(works(c.hidden) == judgement.holds());
    if (judgement.holds()) REQUIRE(works(base::set_union(c.hidden, random.subset(3))));
  }
}

TEST_CASE("certificates are refused for the observer who knows the transducer") {
  CHECK_THROWS_AS(judge(relay(Knowledge::transducer), test::MealyTable({0}, {1}, 1).machine(), {0},
                        Privacy::certified),
                  text::InputError);
}

}  // namespace
}  // namespace veil::check
