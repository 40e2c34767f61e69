#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "check/bayes/measure.hpp"
#include "check/judge.hpp"
#include "driver/synthesizer.hpp"
#include "helpers/catch.hpp"
#include "quantities/reference.hpp"

namespace veil::test {
namespace {

using problem::Mean;
using problem::Problem;

/// The machine that remembers the last letter. Two bits of `code` give the output for each such
/// letter, by the input; under Moore semantics the first of them alone.
machine::ChanceMachine machine_with(std::uint32_t code, bool is_moore) {
  machine::ChanceMachine table{{0}, {1}};
  for (std::uint32_t state = 0; state < 4; ++state) {
    table.states.emplace_back();
    for (const std::uint32_t input : {0U, 1U}) {
      const std::uint32_t output = code >> (2 * state + (is_moore ? 0 : input)) & 1U;
      table.states.back().rows.push_back({{{0, input == 1}},
                                          output == 1 ? ltl::SignalSet{1} : ltl::SignalSet{},
                                          1,
                                          input + 2 * output});
    }
  }
  return table;
}

/// A formula about this letter and the one before, which is taken as all false at step 0.
ltl::Formula two_letters(Random& random, ltl::Pool& pool) {
  const auto literal = [&] {
    const ltl::Formula signal = pool.signal(random.below(2));
    const ltl::Formula timed = random.coin() ? signal : yesterday(signal);
    return random.coin() ? timed : !timed;
  };
  const ltl::Formula first = literal();
  const ltl::Formula second = literal();
  return random.coin() ? first & second : iff(first, second);
}

TEST_CASE("the least average is that of the best machine among all that remember one letter") {
  int solved = 0;
  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    Problem problem = problem_of(R"("inputs": ["i"], "outputs": ["o"])");
    ltl::Pool& pool = *problem.pool;
    const bool is_moore = random.below(3) == 0;
    if (is_moore) problem.semantics = problem::Semantics::moore;
    const ltl::Formula excuse = two_letters(random, pool);
    problem.spec = always(excuse | !two_letters(random, pool));
    problem.weights = {{iff(pool.signal(0), yesterday(pool.signal(random.below(2)))), 3}};
    auto& cost = problem.running_cost.emplace();
    cost.mean = seed % 2 == 0 ? Mean::worst : Mean::expected;
    for (int i = 0; i < 3; ++i)
      cost.summands.push_back({two_letters(random, pool), Rational(random.below(9)) - 3});

    std::optional<Rational> least;
    for (std::uint32_t code = 0; code < 256; ++code) {
      if (is_moore && (code & 0xAAU) != 0) continue;
      const machine::Controller candidate = machine_with(code, is_moore);
      const Rational value = check::average_of(problem, candidate, {}).exact.value();
      if ((!least || value < *least) && !check::Judge(problem, candidate).violation())
        least = value;
    }
    const problem::Synthesis answer = driver::Synthesizer(problem, {.verify = true}).run();
    REQUIRE(answer.verdict() ==
            (least ? problem::Verdict::realizable : problem::Verdict::unrealizable));
    if (!least) continue;
    ++solved;
    REQUIRE(answer.figures.average.value().exact == least);
    REQUIRE(answer.figures.average.value().lower_bound == least);
  }
  CHECK(solved >= 12);
}

TEST_CASE("a term is the sum of its summands, and prev has no value at step 0") {
  const Problem problem = problem_of(R"j("inputs": [{"name": "x", "range": [-2, 1]}],
      "minimize": "3 * prev(x) - abs(x)", "spec": "x != prev(x)")j");
  const auto letter = [](std::uint32_t code) {
    return std::vector<ltl::SignalSet>{{}, {0}, {1}, {0, 1}}[code];
  };
  for (int before = -2; before <= 1; ++before) {
    for (int now = -2; now <= 1; ++now) {
      const Steps run{letter(before + 2), letter(now + 2)};
      std::array<Rational, 2> costs;
      for (const auto& [when, amount] : problem.running_cost.value().summands) {
        for (const std::size_t step : {0, 1}) costs[step] += holds_at(when, run, step) ? amount : 0;
      }
      CHECK(costs == std::array<Rational, 2>{0, 3 * before - std::abs(now)});
      CHECK_FALSE(holds_at(problem.spec, run, 0));
      CHECK(holds_at(problem.spec, run, 1) == (before != now));
    }
  }
}

}  // namespace

}  // namespace veil::test
