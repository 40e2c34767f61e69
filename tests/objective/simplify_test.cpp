#include <array>

#include "automata/emptiness.hpp"
#include "automata/translate/compiler.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "ltl/formula/lasso.hpp"
#include "objective/context.hpp"
#include "objective/quantifiers.hpp"

namespace veil::objective {
namespace {

constexpr std::uint32_t signals = 4;

/// Shaped like a specification, with parts that recur so that the simplifications have work.
ltl::Formula random_specification(test::Random& random, ltl::Pool& pool) {
  std::vector<ltl::Formula> parts;
  for (int i = 0; i < 4; ++i) {
    const ltl::Formula f = random.formula(pool, signals, 1 + random.below(3));
    parts.push_back(random.coin() ? always(f) : f);
  }
  std::array<ltl::Formula, 5> used;
  for (ltl::Formula& part : used) part = parts[random.below(4)];
  return used[0] &
         implies(used[1] & used[2], used[3] & (random.formula(pool, signals, 2) | used[4]));
}

TEST_CASE("simplifying in context keeps the meaning") {
  test::Random random(10);
  for (int round = 0; round < 4000; ++round) {
    ltl::Pool pool;
    const ltl::Formula f = random_specification(random, pool);
    const ltl::Formula simpler = simplify_in_context(f);
    INFO(test::text_of(f));
    for (int trial = 0; trial < 10; ++trial) {
      const ltl::Lasso word = random.lasso(signals);
      REQUIRE(holds(simpler, word) == holds(f, word));
    }
  }
}

TEST_CASE("an invariant removes what it rules out") {
  ltl::Pool pool;
  const ltl::Formula request = pool.signal(0);
  const ltl::Formula both = pool.signal(1) & pool.signal(2);
  CHECK(simplify_in_context(always(!both) & always(implies(request, next(both, 20)))) ==
        (always(!both) & always(!request)));
}

TEST_CASE("narrowed quantifiers project as the automaton of the whole does") {
  test::Random random(11);
  for (int round = 0; round < 1000; ++round) {
    const problem::Problem problem;
    automata::Compiler compiler(problem.automata);
    const dd::Manager manager;
    const ltl::Formula f =
        exists(random.subset(signals), random_specification(random, *problem.pool));
    INFO(test::text_of(f));
    const automata::Automaton whole = compiler.buchi(manager, f);
    const automata::Automaton narrowed = compiler.buchi(manager, narrow_quantifiers(f));
    for (int trial = 0; trial < 6; ++trial) {
      const ltl::Lasso word = random.lasso(signals);
      REQUIRE(accepts(narrowed, word) == accepts(whole, word));
    }
  }
}

}  // namespace
}  // namespace veil::objective
