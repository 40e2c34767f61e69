#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "support/lp/program.hpp"
#include "support/numbers/cycles.hpp"

namespace veil {
namespace {

using numbers::Rational;
using numbers::Sparse;

/// Products of several factors, so that some fit 64 bits and some do not.
Rational random_fraction(test::Random& random) {
  Rational value = random.coin() ? 1 : -1;
  for (std::uint32_t factors = random.below(6); factors > 0; --factors) {
    value *= Rational(random.below(1'000'000'000), 1 + random.below(1'000'000'000));
  }
  return value;
}

/// The greatest mean of a simple cycle through the path's first vertex, by trying all.
void try_cycles(const std::vector<Sparse<Rational>>& graph, std::vector<std::uint32_t> path,
                const Rational& weight, std::optional<Rational>& best) {
  for (const auto& [target, more] : graph[path.back()]) {
    const auto seen = std::ranges::find(path, target);
    if (seen == path.begin()) best = std::max(best, std::optional((weight + more) / path.size()));
    if (seen != path.end()) continue;
    path.push_back(target);
    try_cycles(graph, path, weight + more, best);
    path.pop_back();
  }
}

TEST_CASE("numbers are read exactly") {
  CHECK(Rational::parse("0.1").value() * 10 == 1);
  CHECK(Rational::parse("-2/6").value().text() == "-1/3");
  CHECK(Rational::parse("2.5E-3") == Rational(1, 400));
  CHECK(Rational::parse("1e30").value().text() == "1" + std::string(30, '0'));
  for (const char* text :
       {"", "-", ".", "1/0", "1/-2", "1/2/3", "0x1", "1e", "1e999", "nan", " 1"}) {
    CHECK_FALSE(Rational::parse(text));
  }
  CHECK(Rational::near(0.3333333333, 1e-9) == Rational(1, 3));
  CHECK(Rational(-7, 2).floor() == -4);
}

TEST_CASE("rationals obey the laws of a field, across the limit of 64 bits") {
  test::Random random(1);
  for (int round = 0; round < 500; ++round) {
    const Rational a = random_fraction(random), b = random_fraction(random),
                   c = random_fraction(random);
    REQUIRE((a + b) * c == a * c + b * c);
    REQUIRE(((a + b) - b).hash() == a.hash());
    REQUIRE(Rational::parse(a.text()) == a);
    REQUIRE((a < b) == ((b - a).sign() > 0));
    REQUIRE((a.floor() <= a && a < a.floor() + 1));
    REQUIRE((a * b).to_double() == Approx(a.to_double() * b.to_double()));
    if (b != 0) REQUIRE(a / b * b == a);
  }
}

TEST_CASE("the gambler's ruin has its known chances and duration") {
  constexpr std::uint32_t goal = 7;
  std::vector<Sparse<Rational>> rows{{{0, 1}}};
  for (std::uint32_t s = 1; s < goal; ++s) rows.push_back({{s - 1, {1, 2}}, {s + 1, {1, 2}}});
  rows.push_back({{goal, 1}});
  numbers::Effort effort;
  const auto chain = numbers::SolvedChain<Rational>::of(rows, effort).value();
  std::vector<Rational> won(goal + 1), playing(goal + 1, 1);
  won[goal] = 1;
  playing[0] = playing[goal] = 0;
  for (std::uint32_t s = 0; s <= goal; ++s) {
    CHECK(chain.gains(won)[s] == Rational(s, goal));
    CHECK(chain.totals(playing)[s] == s * (goal - s));
  }
}

TEST_CASE("the heaviest cycle is that of brute force") {
  test::Random random(2);
  for (int round = 0; round < 300; ++round) {
    const std::uint32_t size = 1 + random.below(6);
    std::vector<Sparse<Rational>> graph(size);
    for (std::uint32_t v = 0; v < size; ++v) {
      // This edge makes every vertex reachable.
      graph[v].emplace_back(std::min(v + 1, size - 1), random.below(9));
      for (std::uint32_t n = random.below(3); n > 0; --n) {
        graph[v].emplace_back(random.below(size), Rational(random.below(19)) - 9);
      }
    }
    std::optional<Rational> best;
    for (std::uint32_t v = 0; v < size; ++v) try_cycles(graph, {v}, 0, best);
    REQUIRE(numbers::heaviest_cycle(graph).mean == best);
  }
}

TEST_CASE("a linear program's vertex is recovered exactly") {
  lp::Program program;
  const lp::Row first = program.add_row(lp::Relation::at_most, 1);
  const lp::Row second = program.add_row(lp::Relation::at_most, 1);
  program.add_column(-1, {{first, 3}, {second, 1}});
  program.add_column(-1, {{first, 2}, {second, 3}});
  const lp::Solution solution = lp::solve(program).value();
  CHECK(lp::exact_values(program, solution) == std::vector<Rational>{{1, 7}, {2, 7}});

  // Floating point cannot see that this row is violated.
  program.add_row(lp::Relation::at_most, -Rational::parse("1e-30").value());
  lp::Solution blind = solution;
  blind.is_tight.push_back(false);
  CHECK_FALSE(lp::exact_values(program, blind));
}

}  // namespace

}  // namespace veil
