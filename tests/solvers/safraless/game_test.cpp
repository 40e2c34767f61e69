#include <algorithm>
#include <map>

#include "automata/reduce.hpp"
#include "automata/scc.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "solvers/safraless/antichains/backward.hpp"
#include "solvers/safraless/antichains/forward.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::safraless {
namespace {

Position random_position(test::Random& random, std::size_t width, std::uint32_t values) {
  Position position(width);
  for (int i = 0; i < 6; ++i) {
    position[random.below(width)] = static_cast<Counter>(255 * random.below(values) / (values - 1));
  }
  return position;
}

TEST_CASE("each SIMD kernel agrees with its scalar form") {
  test::Random random(20);
  const Kernels simd = simd_kernels();
  const Kernels scalar = scalar_kernels();
  for (int round = 0; round < 2000; ++round) {
    const std::size_t width = kernel_width * (1 + random.below(4));
    const Position vector = random_position(random, width, 4);
    std::vector<Counter> data;
    for (auto count = random.below(8); count > 0; --count) {
      Position row = vector;
      for (int change = 0; change < 2; ++change) {
        row[random.below(width)] = static_cast<Counter>(random.coin() ? 0 : random.below(256));
      }
      data.insert(data.end(), row.begin(), row.end());
    }
    const Rows rows{data.data(), data.size() / width, width};
    REQUIRE(simd.first_above(rows, vector.data()) == scalar.first_above(rows, vector.data()));
    REQUIRE(simd.first_below(rows, vector.data()) == scalar.first_below(rows, vector.data()));
    std::vector<Counter> fast(data.size());
    std::vector<Counter> slow(data.size());
    simd.meet(rows, vector.data(), fast.data());
    scalar.meet(rows, vector.data(), slow.data());
    REQUIRE(fast == slow);
  }
}

TEST_CASE("antichains merge in parallel as they do one by one") {
  const runtime::Run run({.threads = 3});
  test::Random random(21);
  Positions expected(kernel_width, simd_kernels());
  Positions all = expected;
  for (int i = 0; i < 600; ++i) {
    Position position(kernel_width);
    for (std::size_t j = 0; j < 5; ++j) position[j] = static_cast<Counter>(random.below(4));
    position[5] = static_cast<Counter>((8 - position[0] - position[1]) / 2);
    expected.add_maximal(position);
    all.add(position);
  }
  const Positions merged =
      maximal_of(all.empty_copy(), all.size(), 1000,
                 [&](std::size_t i, Positions& found) { found.add_maximal(all[i]); });
  REQUIRE(merged.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) REQUIRE(merged.above(expected[i]));
}

/// The safety game with every position and every letter spelled out. Signal i is set in turn i.
class ExplicitGame {
 public:
  ExplicitGame(const automata::Automaton& nbw, std::vector<bool> own_turns, int bound)
      : nbw_(nbw), sccs_(components(nbw)), own_turns_(std::move(own_turns)), bound_(bound) {}

  bool is_won() {
    Counts start;
    for (const State state : nbw_.initial) start[state] = 0;
    safe_[start] = true;
    for (bool changed = true; changed;) {
      const auto before = safe_;
      for (const auto& [counts, is_safe] : before) {
        safe_[counts] = is_safe && can_stay_safe(counts, {}, 0);
      }
      changed = safe_ != before;
    }
    return safe_[start];
  }

 private:
  using Counts = std::map<State, int>;

  bool can_stay_safe(const Counts& counts, ltl::SignalSet letter, ltl::Signal turn) {
    if (turn == own_turns_.size()) return is_safe_after(counts, letter);
    const bool if_low = can_stay_safe(counts, letter, turn + 1);
    letter.push_back(turn);
    const bool if_high = can_stay_safe(counts, letter, turn + 1);
    return own_turns_[turn] ? if_low || if_high : if_low && if_high;
  }

  bool is_safe_after(const Counts& counts, const ltl::SignalSet& letter) {
    Counts next;
    for (const auto& [state, count] : counts) {
      for (const auto& [label, target, priority] : nbw_.edges[state]) {
        if (dd::evaluate(label, letter) == 0) continue;
        const int visits = sccs_.of[state] != sccs_.of[target]
                               ? 0
                               : count + (priority == automata::accepting ? 1 : 0);
        if (visits > bound_) return false;
        next[target] = std::max(next[target], visits);
      }
    }
    return safe_.try_emplace(next, true).first->second;
  }

  const automata::Automaton& nbw_;
  automata::Components sccs_;
  std::vector<bool> own_turns_;
  int bound_;
  std::map<Counts, bool> safe_;
};

TEST_CASE("both antichain solvers agree with the explicit safety game") {
  test::Random random(22);
  int won = 0;
  constexpr int rounds = 1500;
  for (int round = 0; round < rounds; ++round) {
    const dd::Manager manager;
    automata::Automaton nbw = random.automaton(manager, 3, 2 + random.below(5));
    for (auto& edges : nbw.edges) {
      for (automata::Edge& edge : edges) edge.label &= random.letters(manager, 3);
      merge_edges(edges);
    }
    nbw = prune(nbw);
    std::vector<bool> own_turns;
    automata::Turns turns;
    for (ltl::Signal signal = 0; signal < 3; ++signal) {
      own_turns.push_back(random.coin());
      turns.push_back({own_turns.back() ? Player::system : Player::environment, {signal}});
    }
    const Bound bound = random.below(3);
    const bool expected = ExplicitGame(nbw, own_turns, static_cast<int>(bound)).is_won();
    won += expected ? 1 : 0;

    const CounterGame game(nbw, Player::system, turns, simd_kernels());
    const Outcome forward = search_forward(game, bound);
    REQUIRE((forward.kind == Outcome::Kind::won) == expected);
    REQUIRE((solve_backward(game, bound).kind == Outcome::Kind::won) == expected);
    if (forward.kind == Outcome::Kind::lost) {
      REQUIRE_FALSE(ExplicitGame(nbw, own_turns, 4).is_won());
    }
  }
  CHECK(won > rounds / 5);
  CHECK(won < rounds * 9 / 10);
}

}  // namespace
}  // namespace veil::safraless
