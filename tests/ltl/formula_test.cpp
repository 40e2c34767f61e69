#include "ltl/formula/formula.hpp"

#include <functional>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "ltl/formula/lasso.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/base/sorted.hpp"

namespace veil::ltl {
namespace {

constexpr std::uint32_t signals = 3;

Lasso suffix(Lasso word, std::size_t steps) {
  for (; steps > 0; --steps) {
    if (word.prefix.empty()) {
      std::rotate(word.cycle.begin(), word.cycle.begin() + 1, word.cycle.end());
    } else {
      word.prefix.erase(word.prefix.begin());
    }
  }
  return word;
}

/// The textbook definition of a U b, on the truth of its operands.
bool until_by_definition(const Lasso& word, Formula a, Formula b) {
  for (std::size_t i = 0; i < word.prefix.size() + word.cycle.size(); ++i) {
    if (holds(b, suffix(word, i))) return true;
    if (!holds(a, suffix(word, i))) return false;
  }
  return false;
}

TEST_CASE("each constructor means what its definition says") {
  test::Random random(2);
  Pool pool;
  const Formula truth = pool.constant(true);
  for (int round = 0; round < 3000; ++round) {
    const Formula a = random.formula(pool, 2, random.below(4));
    const Formula b = random.formula(pool, 2, random.below(4));
    const Lasso word = random.lasso(2);
    INFO(test::text_of(a) << " and " << test::text_of(b));
    const bool always_a = !until_by_definition(word, truth, !a);
    REQUIRE(holds(!a, word) != holds(a, word));
    REQUIRE(holds(a | b, word) == (holds(a, word) || holds(b, word)));
    REQUIRE(holds(iff(a, b), word) == (holds(a, word) == holds(b, word)));
    REQUIRE(holds(next(a, 2), word) == holds(a, suffix(word, 2)));
    REQUIRE(holds(always(a), word) == always_a);
    REQUIRE(holds(until(a, b), word) == until_by_definition(word, a, b));
    REQUIRE(holds(weak_until(a, b), word) == (always_a || until_by_definition(word, a, b)));
    REQUIRE(holds(release(a, b), word) != until_by_definition(word, !a, !b));
    REQUIRE(holds(strong_release(a, b), word) == until_by_definition(word, b, a & b));
    REQUIRE(holds(a, shortest_form(word)) == holds(a, word));
  }
}

TEST_CASE("the same structure gives the same formula") {
  Pool pool;
  const Formula a = pool.signal(0);
  const Formula b = pool.signal(1);
  CHECK((always(a) & (b & next(a))) == ((next(a) & always(a)) & b));
  CHECK(release(!a, !b) == !until(a, b));
  CHECK(iff(a, !b) == !iff(b, a));
}

TEST_CASE("rewriting and splitting keep the meaning") {
  test::Random random(3);
  for (int round = 0; round < 6000; ++round) {
    Pool pool;
    const Formula f = random.formula(pool, 2 + random.below(2), 2 + random.below(10));
    const Formula split = pool.all_of(conjuncts(f));
    const std::vector forms{simplify(f), split, factor_guards(split),
                            pool.all_of(conjuncts(f, Guards::boolean))};
    INFO(test::text_of(f));
    for (int trial = 0; trial < 8; ++trial) {
      const Lasso word = random.lasso(signals);
      for (const Formula form : forms) REQUIRE(holds(form, word) == holds(f, word));
    }
  }
}

TEST_CASE("a formula is monotone in a signal that is only positive") {
  test::Random random(4);
  Pool pool;
  for (int round = 0; round < 2000; ++round) {
    const Formula f = random.formula(pool, signals, 5);
    const Formula raised =
        substitute(f, [&](Signal s) { return s == 0 ? pool.constant(true) : pool.signal(s); });
    const Lasso word = random.lasso(signals);
    if (!base::contains(polarity(f).negative, 0) && holds(f, word)) REQUIRE(holds(raised, word));
  }
}

}  // namespace
}  // namespace veil::ltl
