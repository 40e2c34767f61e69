#include "automata/emptiness.hpp"
#include "automata/operations.hpp"
#include "automata/translate/symbolic_tableau.hpp"
#include "automata/translate/translate.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "ltl/formula/opacity.hpp"
#include "ltl/formula/relation.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "ltl/rewrite/step_relations.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"

namespace veil::automata {
namespace {

using ltl::Formula;

bool holds_at(Formula f, const ltl::Lasso& word, std::uint32_t step) {
  return holds(next(f, step), word);
}

TEST_CASE("the past operators mean what their definitions say") {
  test::Random random(40);
  ltl::Pool pool;
  for (int round = 0; round < 600; ++round) {
    const Formula a = random.formula_with_past(pool, 2, random.below(3));
    const Formula b = random.formula_with_past(pool, 2, random.below(3));
    const ltl::Lasso word = random.lasso(2);
    const std::uint32_t step = random.below(9);
    INFO(test::text_of(a) << " and " << test::text_of(b) << " at " << step);
    bool a_since_b = false;
    for (std::uint32_t start = 0; start <= step; ++start) {
      bool lasts = holds_at(b, word, start);
      for (std::uint32_t t = start + 1; t <= step; ++t) lasts = lasts && holds_at(a, word, t);
      a_since_b = a_since_b || lasts;
    }
    REQUIRE(holds_at(since(a, b), word, step) == a_since_b);
    REQUIRE(holds_at(trigger(!a, !b), word, step) != a_since_b);
    REQUIRE(holds_at(yesterday(a), word, step) == (step > 0 && holds_at(a, word, step - 1)));
    REQUIRE(holds_at(weak_yesterday(a), word, step) == (step == 0 || holds_at(a, word, step - 1)));
  }
}

TEST_CASE("a comparison that reads ahead means what the formula with X does") {
  test::Random random(41);
  ltl::Pool pool;
  const dd::Manager manager;
  const Formula atom =
      comparison(pool, manager.literal(0) ^ (manager.literal(1) & manager.literal(2)),
                 {{0, 0, 0}, {1, 0, 2}, {0, 1, 1}});
  const Formula spelled = !iff(pool.signal(0), next(pool.signal(1), 2) & next(pool.signal(0)));
  for (int round = 0; round < 100; ++round)
    REQUIRE(holds(always(iff(atom, spelled)), random.lasso(2)));
}

TEST_CASE("both tableaux agree with the lassos on formulas with the past") {
  test::Random random(42);
  for (int round = 0; round < 1200; ++round) {
    ltl::Pool pool;
    const Formula f = random.formula_with_past(pool, 2, 1 + random.below(7));
    INFO(test::text_of(f));
    const Automaton nbw = translate(dd::Manager(), f);
    for (int trial = 0; trial < 5; ++trial) {
      const ltl::Lasso word = random.lasso(2);
      REQUIRE(accepts(nbw, word) == holds(f, word));
    }
    REQUIRE_FALSE(accepted_word(intersect(nbw, translate(nbw.manager, !f))));
    const Formula both = f & always(random.formula_with_past(pool, 2, random.below(5)));
    const auto word = accepted_word(translate(nbw.manager, both));
    REQUIRE(is_satisfiable({}, both) == word.has_value());
    if (word) REQUIRE(holds(both, *word));
  }
}

TEST_CASE("relations that look back mean what they did looking ahead") {
  test::Random random(44);
  int rewritten = 0;
  for (int round = 0; round < 3000; ++round) {
    ltl::Pool pool;
    const Formula f = random.formula(pool, 3, 2 + random.below(9));
    INFO(test::text_of(f));
    const Formula back = look_back(f);
    rewritten += back.has_past() ? 1 : 0;
    for (int trial = 0; trial < 5 && back != f; ++trial) {
      const ltl::Lasso word = random.lasso(3);
      REQUIRE(holds(back, word) == holds(f, word));
    }
  }
  CHECK(rewritten > 300);
}

TEST_CASE("a relation that holds until another keeps its meaning, whichever reads further ahead") {
  test::Random random(45);
  for (int round = 0; round < 1000; ++round) {
    ltl::Pool pool;
    const auto literal = [&] {
      const Formula signal = pool.signal(random.below(3));
      return random.coin() ? signal : !signal;
    };
    const auto relation = [&] {
      const Formula now = literal();
      const Formula later = literal();
      return now | next(later, random.below(3));
    };
    const std::vector parts{relation(), relation(), relation()};
    const Formula f = pool.make(random.coin() ? ltl::Op::until : ltl::Op::weak_until,
                                {parts[0] & parts[1], !parts[2]});
    INFO(test::text_of(f));
    for (int trial = 0; trial < 10; ++trial) {
      const ltl::Lasso word = random.lasso(3);
      REQUIRE(holds(look_back(f), word) == holds(f, word));
    }
  }
}

TEST_CASE("a wide disjunction under G keeps its meaning when it is loosened") {
  test::Random random(46);
  int loosened_count = 0;
  for (int round = 0; round < 500; ++round) {
    ltl::Pool pool;
    const auto waiting = [&] {
      const Formula operand = random.formula(pool, 8, 1);
      return random.below(4) == 0 ? eventually(operand) : always(operand);
    };
    std::vector<Formula> operands(7);
    std::ranges::generate(operands, waiting);
    const Formula f =
        always(round % 2 == 0 ? pool.any_of(operands) : waiting() | pool.all_of(operands));
    INFO(test::text_of(f));
    const Formula looser = loosened(f);
    loosened_count += looser != f ? 1 : 0;
    for (int trial = 0; trial < 10; ++trial) {
      const ltl::Lasso word = random.lasso(8);
      REQUIRE(holds(looser, word) == holds(f, word));
    }
  }
  CHECK(loosened_count > 200);
}

/// The definition: each step has an alibi that fits what she has seen of a finite word.
bool keeps_by_definition(const ltl::Opacity& opacity, const std::vector<ltl::SignalSet>& word) {
  ltl::Pool& pool = opacity.known.pool();
  for (std::uint32_t step = 0; step < word.size(); ++step) {
    std::vector<Formula> parts{opacity.known, next(!opacity.secret, step)};
    for (std::uint32_t t = 0; t < word.size() && (t <= step || t - step <= opacity.hindsight);
         ++t) {
      for (const ltl::Signal signal : opacity.visible()) {
        parts.push_back(
            next(base::contains(word[t], signal) ? pool.signal(signal) : !pool.signal(signal), t));
      }
    }
    if (!accepted_word(translate(dd::Manager(), pool.all_of(parts)))) return false;
  }
  return true;
}

TEST_CASE("the belief automaton rejects a word just when some step has no alibi") {
  test::Random random(43);
  int late_leaks = 0;
  for (int round = 0; round < 500; ++round) {
    ltl::Pool pool;
    const ltl::Opacity opacity{always(random.formula_with_past(pool, 3, 1 + random.below(4))),
                               random.formula_with_past(pool, 3, random.below(3)),
                               base::set_union(random.subset(2), {0}),
                               random.coin() ? random.below(3) : ltl::forever};
    INFO(test::text_of(opacity.known) << ", " << test::text_of(opacity.secret));
    Compiler compiler({});
    const auto beliefs = compiler.beliefs(dd::Manager(), pool.opaque(opacity));
    std::vector<ltl::SignalSet> word;
    for (State state = LazyAutomaton::initial;
         word.size() < 5 && !beliefs->is_rejecting_sink(state);) {
      word.push_back(random.subset(3));
      const std::vector<Edge>& edges = beliefs->edges(state);
      state = std::ranges::find_if(edges, [&](const Edge& edge) {
                return dd::evaluate(edge.label, word.back()) != 0;
              })->target;
      REQUIRE(beliefs->is_rejecting_sink(state) != keeps_by_definition(opacity, word));
      late_leaks += beliefs->is_rejecting_sink(state) && word.size() > 1 ? 1 : 0;
    }
  }
  CHECK(late_leaks > 30);
}

TEST_CASE("a map with a formula for each place means the same with a latch for each bit") {
  constexpr std::uint32_t bits = 3;
  int satisfied = 0;
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    ltl::Pool pool;
    const auto place = [&](std::uint32_t number) {
      Formula at = pool.constant(true);
      for (std::uint32_t bit = 0; bit < bits; ++bit)
        at = at & ((number >> bit & 1U) != 0 ? pool.signal(bit) : !pool.signal(bit));
      return at;
    };
    Formula map = eventually(pool.signal(0));
    for (std::uint32_t to = 0; to < 1U << bits; ++to)
      map = map & always(implies(next(place(to)), !place(random.below(1U << bits))));
    const Formula shared = with_fewer_obligations(map);
    REQUIRE(shared.has_past());
    for (int word = 0; word < 50; ++word) {
      const ltl::Lasso lasso = random.lasso(bits);
      REQUIRE(holds(shared, lasso) == holds(map, lasso));
      satisfied += holds(map, lasso) ? 1 : 0;
    }
  }
  CHECK(satisfied > 100);
}

}  // namespace
}  // namespace veil::automata
