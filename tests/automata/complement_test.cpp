#include "automata/complement.hpp"

#include "automata/emptiness.hpp"
#include "automata/operations.hpp"
#include "automata/translate/translate.hpp"
#include "helpers/catch.hpp"
#include "helpers/layered.hpp"
#include "helpers/random.hpp"

namespace veil::automata {
namespace {

void require_complementary(const Automaton& nbw, test::Random& random) {
  const Automaton other = complement(nbw);
  REQUIRE_FALSE(accepted_word(intersect(nbw, other)));
  for (int i = 0; i < 20; ++i) {
    const ltl::Lasso word = random.lasso(2);
    REQUIRE(accepts(other, word) != accepts(nbw, word));
  }
}

TEST_CASE("each word is accepted by an NBW or by its complement, and none by both") {
  for (std::uint32_t seed = 0; seed < 800; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    require_complementary(test::layered_nbw(random, dd::Manager(), 2, 2 + seed % 5), random);
  }
}

TEST_CASE("parity automata are complemented through their NBWs") {
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    require_complementary(to_buchi(random.automaton(dd::Manager(), 2, 3, 0, 3)), random);
  }
}

TEST_CASE("the complement of a formula's NBW accepts the lassos that violate it") {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    test::Random random(seed);
    ltl::Pool pool;
    const ltl::Formula formula = random.formula(pool, 3, 2 + seed % 7);
    CAPTURE(seed, test::text_of(formula));
    const Automaton other = complement(translate(dd::Manager(), formula));
    for (int i = 0; i < 20; ++i) {
      const ltl::Lasso word = random.lasso(3);
      REQUIRE(accepts(other, word) != holds(formula, word));
    }
  }
}

TEST_CASE("the empty and the universal language are each other's complement") {
  const dd::Manager manager;
  CHECK_FALSE(accepted_word(complement(universal(manager))));
  CHECK(accepts(complement(Automaton{manager}), {.prefix = {}, .cycle = {{}}}));
}

}  // namespace
}  // namespace veil::automata
