#include "ltl/rewrite/finite.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "ltl/formula/lasso.hpp"
#include "ltl/parse/syntax.hpp"
#include "support/base/sorted.hpp"

namespace veil::ltl {
namespace {

using Kind = Syntax::Kind;
using Steps = std::vector<SignalSet>;

constexpr Signal signal_count = 2;
constexpr Signal alive = signal_count;

Syntax::Ref random_formula(test::Random& random, Syntax& syntax, unsigned depth) {
  constexpr std::array kinds{
      Kind::negation,  Kind::next,        Kind::strong_next,    Kind::eventually,  Kind::always,
      Kind::yesterday, Kind::conjunction, Kind::implication,    Kind::equivalence, Kind::until,
      Kind::release,   Kind::weak_until,  Kind::strong_release, Kind::since};
  if (depth == 0 || random.below(6) == 0) {
    if (random.below(5) == 0) return syntax.add(0, random.coin() ? Kind::truth : Kind::falsity);
    return syntax.add(0, Kind::signal, random.below(signal_count));
  }
  const Syntax::Ref left = random_formula(random, syntax, depth - 1);
  const Syntax::Ref right = random_formula(random, syntax, depth - 1);
  return syntax.add(0, kinds[random.below(kinds.size())], left, right);
}

/// The semantics on finite words, by the expansion laws.
bool holds_at(const Syntax& syntax, Syntax::Ref ref, const Steps& word, std::size_t step) {
  const Syntax::Node& node = syntax[ref];
  const bool is_last = step + 1 == word.size();
  const auto at = [&](Syntax::Ref f, std::size_t t) { return holds_at(syntax, f, word, t); };
  const auto left = [&] { return at(node.left, step); };
  const auto right = [&] { return at(node.right, step); };
  const auto later = [&](bool at_end) { return is_last ? at_end : at(ref, step + 1); };
  switch (node.kind) {
    case Kind::signal:
      return base::contains(word[step], node.left);
    case Kind::negation:
      return !left();
    case Kind::next:
      return is_last || at(node.left, step + 1);
    case Kind::strong_next:
      return !is_last && at(node.left, step + 1);
    case Kind::eventually:
      return left() || later(false);
    case Kind::always:
      return left() && later(true);
    case Kind::yesterday:
      return step > 0 && at(node.left, step - 1);
    case Kind::conjunction:
      return left() && right();
    case Kind::implication:
      return !left() || right();
    case Kind::equivalence:
      return left() == right();
    case Kind::until:
      return right() || (left() && later(false));
    case Kind::weak_until:
      return right() || (left() && later(true));
    case Kind::release:
      return right() && (left() || later(true));
    case Kind::strong_release:
      return right() && (left() || later(false));
    case Kind::since:
      return right() || (left() && step > 0 && at(ref, step - 1));
    default:
      return node.kind == Kind::truth;
  }
}

/// The word with `alive`, followed by any steps without it.
Lasso extended(Steps word, test::Random& random) {
  for (SignalSet& step : word) step.push_back(alive);
  Lasso lasso = random.lasso(signal_count);
  lasso.prefix.insert(lasso.prefix.begin(), word.begin(), word.end());
  return lasso;
}

TEST_CASE("a reduced formula means at each step what it does on the finite word") {
  test::Random random(1);
  for (int round = 0; round < 1500; ++round) {
    Pool pool;
    Syntax syntax(text::Source("", ""));
    const Syntax::Ref root = random_formula(random, syntax, 4);
    const auto leaf = [&](Signal signal) { return pool.signal(signal); };
    const Formula reduced = syntax.build(pool, {root}, leaf, pool.signal(alive)).front();
    const FiniteWords finite(pool.signal(alive));
    for (int i = 0; i < 4; ++i) {
      Steps word(1 + random.below(4));
      for (SignalSet& step : word) step = random.subset(signal_count);
      const Lasso lasso = extended(word, random);
      INFO(round);
      REQUIRE(holds(finite.word(), lasso));
      REQUIRE(holds(reduced, lasso) == holds_at(syntax, root, word, 0));
      const std::uint32_t step = random.below(6);
      REQUIRE(holds(next(finite.step_secret(reduced), step), lasso) ==
              (step < word.size() && holds_at(syntax, root, word, step)));
    }
  }
}

TEST_CASE("a word is not empty, ends, and does not go on") {
  Pool pool;
  const FiniteWords finite(pool.signal(0));
  CHECK(holds(finite.word(), {{{0}}, {{}}}));
  for (const Lasso& broken : {Lasso{{}, {{}}}, Lasso{{}, {{0}}}, Lasso{{{0}, {}, {0}}, {{}}}}) {
    CHECK(!holds(finite.word(), broken));
    CHECK(holds(finite.assumption(pool.constant(false)), broken));
  }
}

TEST_CASE("a comparison with a later value holds where the word ends first") {
  Pool pool;
  const Formula atom = FiniteWords(pool.signal(0)).comparison(next(pool.signal(1), 2), 2);
  CHECK(holds(atom, {{{0}, {0}}, {{}}}));
  CHECK(!holds(atom, {{{0}, {0}, {0}}, {{}}}));
  CHECK(holds(atom, {{{0}, {0}, {0, 1}}, {{}}}));
}

}  // namespace
}  // namespace veil::ltl
