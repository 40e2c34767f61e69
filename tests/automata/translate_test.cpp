#include "automata/translate/translate.hpp"

#include "automata/emptiness.hpp"
#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "ltl/formula/lasso.hpp"

namespace veil::automata {
namespace {

constexpr std::uint32_t signals = 3;

TEST_CASE("the NBW of a formula accepts the lassos that satisfy it") {
  test::Random random(5);
  for (int round = 0; round < 2500; ++round) {
    ltl::Pool pool;
    const ltl::Formula f = random.formula(pool, signals, 1 + random.below(11));
    INFO(test::text_of(f));
    const Automaton nbw = translate(dd::Manager(), f);
    const Automaton state_based = to_state_based(nbw);
    for (int trial = 0; trial < 6; ++trial) {
      const ltl::Lasso word = random.lasso(signals);
      REQUIRE(accepts(nbw, word) == holds(f, word));
      REQUIRE(accepts(state_based, word) == holds(f, word));
    }
    // Rare words are found by asking the automata for them.
    if (const auto word = accepted_word(nbw)) REQUIRE(holds(f, *word));
    REQUIRE_FALSE(accepted_word(intersect(nbw, translate(nbw.manager, !f))));
  }
}

TEST_CASE("many fairness conditions and many signals cost no enumeration") {
  ltl::Pool pool;
  std::vector<ltl::Formula> fair;
  for (ltl::Signal signal = 0; signal < 60; ++signal) {
    fair.push_back(always(eventually(pool.signal(signal))));
  }
  CHECK(translate_generalized(dd::Manager(), pool.all_of(fair)).edges.size() == 1);
  CHECK(translate(dd::Manager(), pool.all_of(fair)).size() == 60);
}

TEST_CASE("reduction, product and union keep their languages") {
  test::Random random(6);
  const dd::Manager manager;
  for (int round = 0; round < 1500; ++round) {
    const Automaton a = random.automaton(manager, 2, 1 + random.below(6));
    const Automaton b = random.automaton(manager, 2, 1 + random.below(4));
    const Automaton reduced = reduce(a);
    const Automaton product = intersect(a, b);
    for (int trial = 0; trial < 5; ++trial) {
      const ltl::Lasso word = random.lasso(2);
      REQUIRE(accepts(reduced, word) == accepts(a, word));
      REQUIRE(accepts(product, word) == (accepts(a, word) && accepts(b, word)));
      REQUIRE(accepts(unite(a, b), word) == (accepts(a, word) || accepts(b, word)));
    }
  }
}

TEST_CASE("a parity automaton accepts when the greatest recurring priority is even") {
  test::Random random(7);
  const dd::Manager manager;
  for (int round = 0; round < 300; ++round) {
    const ltl::Lasso word = random.lasso(2);
    Automaton automaton = word_automaton(manager, word, {0, 1});
    Priority greatest = 0;
    for (State state = 0; state < automaton.size(); ++state) {
      const Priority priority = automaton.edges[state].front().priority = random.below(6);
      if (state >= word.prefix.size()) greatest = std::max(greatest, priority);
    }
    REQUIRE(accepts(automaton, word) == (greatest % 2 == 0));
    REQUIRE(accepts(dualize(automaton), word) == (greatest % 2 == 1));
  }
}

}  // namespace
}  // namespace veil::automata
