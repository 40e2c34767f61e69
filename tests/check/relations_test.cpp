#include <algorithm>
#include <vector>

#include "check/judge.hpp"
#include "check/symbolic/late_relations.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "helpers/tables.hpp"
#include "ltl/formula/lasso.hpp"
#include "machine/encoding.hpp"
#include "support/base/sorted.hpp"

namespace veil::check {
namespace {

using ltl::Formula;

/// The same machine in latches, with one more latch for the last value of each signal.
machine::SymbolicMachine with_copies(const machine::Machine& listed) {
  machine::SymbolicMachine circuit = encode(listed);
  const ltl::SignalSet signals = base::set_union(circuit.inputs, circuit.outputs);
  for (const ltl::Signal signal : signals) circuit.manager.declare(signal);
  for (const auto& [latch, next] : circuit.latches) circuit.manager.declare(latch);
  dd::Variable copy = std::ranges::max(circuit.manager.order());
  for (const ltl::Signal signal : signals) {
    circuit.manager.declare(++copy);
    circuit.latches.emplace_back(copy, circuit.manager.literal(signal));
  }
  return circuit;
}

TEST_CASE("a relation that is judged a step late holds on the same lassos") {
  constexpr std::uint32_t signals = 3;
  int rewritten = 0;
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    problem::Problem problem;
    automata::Compiler compiler(problem.automata);
    StateSpace space({0, 1, 2});
    Testers testers(space, compiler);
    for (ltl::Signal s = 0; s < signals; ++s) testers.watch(yesterday(problem.pool->signal(s)));

    const auto part = [&] { return random.formula(*problem.pool, signals, random.below(4)); };
    const Formula now = part();
    const Formula step = iff(now, next(part()));
    std::vector<Formula> conjuncts{step, always(step), eventually(step), until(step, part()),
                                   always(eventually(step)) | eventually(always(part()))};
    for (std::uint32_t k = 1; k <= 8; ++k) conjuncts.push_back(next(problem.pool->signal(0), k));
    const std::vector<Formula> late = with_late_relations(conjuncts, testers);
    rewritten += late != conjuncts ? 1 : 0;
    for (int trial = 0; trial < 20; ++trial) {
      const ltl::Lasso word = random.lasso(signals);
      for (std::size_t i = 0; i < late.size(); ++i) {
        REQUIRE(ltl::holds(late[i], word) == ltl::holds(conjuncts[i], word));
      }
    }
  }
  CHECK(rewritten > 200);
}

TEST_CASE("latches that copy a signal may serve as testers, whatever the observer knows") {
  int faults = 0;
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    problem::Problem problem = random.problem();
    if (seed % 3 == 0) problem.observers[0].knows = problem::Knowledge::transducer;
    if (seed % 2 == 0) {
      problem::Secret& secret = problem.secrets.front();
      const Formula last = yesterday(problem.pool->signal(random.below(3)));
      secret.formula = iff(last, random.formula_with_past(*problem.pool, 3, 2, false));
      secret.trigger = problem.pool->constant(true);
      if (random.coin()) secret.hindsight = random.below(2);
    }
    test::MealyTable table(problem.inputs(), problem.outputs(), 1 + random.below(3));
    table.randomize(random);
    const auto judged = [&](const machine::Controller& controller) {
      return judge(problem, controller, problem.hidden.value(), problem::Privacy::plain);
    };
    const problem::Judgement listed = judged(table.machine());
    const problem::Judgement latched = judged(with_copies(table.machine()));

    REQUIRE(latched.violation.has_value() == listed.violation.has_value());
    if (latched.violation) REQUIRE_FALSE(ltl::holds(problem.spec, *latched.violation));
    for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
      REQUIRE(latched.leaks[k].has_value() == listed.leaks[k].has_value());
    }
    faults += latched.holds() ? 0 : 1;
  }
  CHECK(faults > 50);
  CHECK(faults < 395);
}

}  // namespace
}  // namespace veil::check
