#include "determinize/determinize.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "automata/complement.hpp"
#include "automata/emptiness.hpp"
#include "automata/operations.hpp"
#include "automata/translate/translate.hpp"
#include "determinize/reduce.hpp"
#include "helpers/catch.hpp"
#include "helpers/layered.hpp"
#include "helpers/random.hpp"
#include "support/limits/stopped.hpp"

namespace veil::determinize {
namespace {

using automata::Automaton;
using automata::Edge;
using automata::Priority;
using automata::State;

bool is_dpw(const Automaton& automaton) {
  return is_deterministic(automaton) && complete(automaton).size() == automaton.size();
}

bool overlap(const Automaton& a, const Automaton& b) {
  return accepted_word(intersect(to_buchi(a), to_buchi(b))).has_value();
}

bool same_language(const Automaton& a, const Automaton& b) {
  return !overlap(a, dualize(b)) && !overlap(dualize(a), b);
}

std::set<Priority> priorities_of(const Automaton& automaton) {
  std::set<Priority> priorities;
  for (const auto& edges : automaton.edges) {
    for (const Edge& edge : edges) priorities.insert(edge.priority);
  }
  return priorities;
}

Automaton explored(LazyDpw& lazy, const dd::Manager& manager) {
  Automaton dpw{manager, {LazyDpw::initial}};
  for (State state = 0; state < lazy.size(); ++state) dpw.edges.push_back(lazy.edges(state));
  return dpw;
}

/// One state, whose edge on letter k has priority `priorities[k]`.
Automaton flower(const dd::Manager& manager, const std::array<Priority, 4>& priorities) {
  Automaton dpw{manager, {0}, {{}}};
  for (std::uint32_t k = 0; k < 4; ++k) {
    dpw.edges[0].push_back({manager.cube({{0, k % 2 == 1}, {1, k / 2 == 1}}), 0, priorities[k]});
  }
  return dpw;
}

/// "Signal 0 holds `distance` steps before signal 1 does", which takes `distance` bits of memory.
Automaton eventually_followed(const dd::Manager& manager, State distance) {
  const dd::Diagram any = manager.constant(true);
  Automaton nbw{
      manager, {0}, {{{any, 0, automata::neutral}, {manager.literal(0), 1, automata::neutral}}}};
  for (State step = 1; step <= distance; ++step) {
    nbw.edges.push_back(
        {{step < distance ? any : manager.literal(1), step + 1, automata::neutral}});
  }
  nbw.edges.push_back({{any, distance + 1, automata::accepting}});
  return nbw;
}

TEST_CASE("the DPW of a formula agrees with its evaluation on lassos") {
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    test::Random random(seed);
    ltl::Pool pool;
    const ltl::Formula formula = random.formula(pool, 3, 2 + seed % 10);
    CAPTURE(seed, test::text_of(formula));
    const Automaton dpw = to_dpw(automata::translate(dd::Manager(), formula));
    REQUIRE(is_dpw(dpw));
    for (int i = 0; i < 20; ++i) {
      const ltl::Lasso word = random.lasso(3);
      REQUIRE(accepts(dpw, word) == holds(formula, word));
    }
  }
}

TEST_CASE("the DPW of an NBW has its language, lazily or reduced") {
  for (std::uint32_t seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const dd::Manager manager;
    const Automaton nbw = test::layered_nbw(random, manager, 2, 2 + seed % 7);
    LazyDpw lazy(nbw);
    const Automaton whole = explored(lazy, manager);
    const Automaton dpw = to_dpw(nbw);
    REQUIRE((is_dpw(whole) && is_dpw(dpw)));
    REQUIRE(*priorities_of(whole).rbegin() <= lazy.greatest_priority());
    REQUIRE_FALSE(overlap(nbw, dualize(dpw)));
    if (nbw.size() < 5) REQUIRE_FALSE(overlap(dpw, complement(nbw)));
    if (whole.size() < 40) REQUIRE(same_language(whole, dpw));
    if (const auto word = accepted_word(dpw)) REQUIRE(accepts(nbw, *word));
    for (int i = 0; i < 10; ++i) {
      const ltl::Lasso word = random.lasso(2);
      const bool accepted = accepts(nbw, word);
      REQUIRE((accepts(dpw, word) == accepted && accepts(whole, word) == accepted));
    }
  }
}

TEST_CASE("the edges on some letters are the restriction of all edges") {
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const dd::Manager manager;
    LazyDpw lazy(test::layered_nbw(random, manager, 3, 4));
    const Automaton whole = explored(lazy, manager);
    const State state = random.below(whole.size());
    const dd::Diagram letters = random.letters(manager, 3);
    dd::Diagram covered = manager.constant(false);
    for (const Edge& part : lazy.edges_on(state, letters)) {
      covered |= part.label;
      REQUIRE(std::ranges::any_of(whole.edges[state], [&](const Edge& edge) {
        return edge.target == part.target && edge.priority == part.priority &&
               (edge.label & letters) == part.label;
      }));
    }
    REQUIRE(covered == letters);
  }
}

TEST_CASE("a language and its complement have equally small weak automata") {
  int weak = 0;
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    const dd::Manager manager;
    const Automaton dpw = to_dpw(test::layered_nbw(random, manager, 2, 5));
    const Automaton dual = reduce_dpw(dualize(dpw));
    // Only a weak automaton is a Büchi automaton both ways with priorities 0 and 1.
    if (*priorities_of(dpw).rbegin() > 1 || *priorities_of(dual).rbegin() > 1) continue;
    weak += dpw.size() > 2 ? 1 : 0;
    REQUIRE(dual.size() == dpw.size());
    Automaton later = dpw;
    for (State state = 0; state < dpw.size(); ++state) {
      for (State other = 0; other < state; ++other) {
        Automaton earlier = dpw;
        earlier.initial = {other};
        later.initial = {state};
        REQUIRE_FALSE(same_language(earlier, later));
      }
    }
  }
  CHECK(weak > 20);
}

TEST_CASE("reduction leaves the priorities that matter") {
  const dd::Manager manager;
  CHECK(priorities_of(reduce_dpw(flower(manager, {2, 4, 7, 9}))) == std::set<Priority>{0, 1});
  CHECK(priorities_of(reduce_dpw(flower(manager, {3, 5, 8, 9}))) == std::set<Priority>{1, 2, 3});
  CHECK(priorities_of(reduce_dpw(flower(manager, {2, 4, 6, 8}))) == std::set<Priority>{0});
  CHECK(priorities_of(reduce_dpw(flower(manager, {1, 3, 5, 7}))) == std::set<Priority>{1});
  CHECK(priorities_of(to_dpw(Automaton{manager})) == std::set<Priority>{1});
}

TEST_CASE("a terminal automaton costs its subsets, and a cap stops it") {
  const Automaton nbw = eventually_followed(dd::Manager(), 6);
  CHECK(to_dpw(nbw, 64 + 1).size() == 64 + 1);
  CHECK_THROWS_AS(to_dpw(nbw, 30), runtime::TooLarge);
}

TEST_CASE("no letters are enumerated") {
  const dd::Manager manager;
  const dd::Diagram any = manager.constant(true);
  Automaton nbw{manager, {0}, {{{any, 0, automata::neutral}}, {}}};
  dd::Diagram parity = manager.constant(false);
  for (dd::Variable signal = 0; signal < 100; ++signal) parity = parity ^ manager.literal(signal);
  nbw.edges[0].push_back({parity, 1, automata::neutral});
  nbw.edges[1].push_back({parity, 1, automata::accepting});
  const Automaton dpw = to_dpw(nbw);
  CHECK(dpw.size() == 1);
  CHECK(accepts(dpw, {.prefix = {{}}, .cycle = {{99}}}));
  CHECK_FALSE(accepts(dpw, {.prefix = {}, .cycle = {{99}, {3, 99}}}));
}

}  // namespace
}  // namespace veil::determinize
