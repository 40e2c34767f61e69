#include <array>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <string>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "helpers/refusal.hpp"
#include "ltl/formula/lasso.hpp"
#include "ltl/parse/parser.hpp"

namespace veil::ltl {
namespace {

using Int = std::int64_t;

/// The Booleans a, b and idle, and some variables.
struct Reader {
  Reader() {
    for (const char* name : {"a", "b", "idle"}) vocabulary.declare(name, nowhere, 0);
    add({.name = "x", .max_code = 4, .low = -2});
    add({.name = "y", .max_code = 2, .values = {"7", "-1", "3"}, .numbers = {7, -1, 3}});
    add({.name = "mode", .max_code = 2, .values = {"idle", "Go", "X"}});
    add({.name = "wish", .max_code = 1, .values = {"off", "idle"}});
  }

  void add(DeclaredVariable variable) {
    for (auto rest = variable.max_code; rest > 0; rest /= 2) {
      const std::string bit = variable.name + "_" + std::to_string(variable.bits.size());
      variable.bits.push_back(vocabulary.declare(bit, nowhere, 0));
    }
    vocabulary.declare_variable(variable, nowhere, 0);
  }

  void define(const std::vector<std::pair<std::string, std::string>>& texts) {
    std::vector<Definition> definitions;
    for (const auto& [name, text] : texts) {
      vocabulary.declare_definition(name, nowhere, 0);
      definitions.push_back({name, {name, text}});
    }
    ltl::define(definitions, scope);
  }

  Formula operator()(const std::string& text) { return parse({"f", text}, scope).formula; }

  /// The step in which the variables have these codes. They come in the order of their bits.
  [[nodiscard]] SignalSet step(const std::vector<std::pair<const char*, Int>>& codes) const {
    SignalSet letter;
    for (const auto& [name, code] : codes) {
      const std::vector<Signal>& bits = vocabulary.variable(name)->bits;
      for (std::size_t i = 0; i < bits.size(); ++i) {
        if ((code >> i & 1) != 0) letter.push_back(bits[i]);
      }
    }
    return letter;
  }

  text::Source nowhere{"", ""};
  Pool pool;
  Vocabulary vocabulary;
  std::vector<std::string> warnings;
  Scope scope{pool, vocabulary, warnings};
};

struct Values {
  std::array<Int, 2> x;  ///< now and next
  std::array<Int, 2> y;
};

struct Sample {
  std::string text;
  int strength;  ///< 0 for a sum, 1 for a product, 2 for the rest
  std::function<Int(const Values&, std::size_t ahead)> value;

  [[nodiscard]] std::string within(int needed) const {
    return strength >= needed ? text : "(" + text + ")";
  }
};

/// It has no bracket that precedence makes needless.
Sample random_term(test::Random& random, int depth, bool may_look_ahead) {
  const auto choice = depth == 0 ? random.below(3) : 3 + random.below(may_look_ahead ? 6 : 5);
  if (choice == 0) return {"x", 2, [](const Values& v, std::size_t t) { return v.x.at(t); }};
  if (choice == 1) return {"y", 2, [](const Values& v, std::size_t t) { return v.y.at(t); }};
  if (choice == 2) {
    const auto n = static_cast<Int>(random.below(random.below(2) == 0 ? 2 : 12));
    return {std::to_string(n), 2, [n](const Values&, std::size_t) { return n; }};
  }
  const auto below = [&] { return static_cast<int>(random.below(depth)); };
  const Sample a = random_term(random, depth - 1, may_look_ahead && choice != 8);
  const Sample b = random_term(random, below(), may_look_ahead);
  const auto combine = [&](auto op) {
    return [=](const Values& v, std::size_t t) { return op(a.value(v, t), b.value(v, t)); };
  };
  switch (choice) {
    case 3:
      return {a.text + " + " + b.within(1), 0, combine(std::plus())};
    case 4:
      return {a.text + "-" + b.within(1), 0, combine(std::minus())};
    case 5:
      return {a.within(1) + " * " + b.within(2), 1, combine(std::multiplies())};
    case 6:
      return {"-" + a.within(2), 2, combine([](Int n, Int) { return -n; })};
    case 7:
      return {"abs(" + a.text + ")", 2, combine([](Int n, Int) { return std::abs(n); })};
    default:
      return {"next(" + a.text + ")", 2,
              [a](const Values& v, std::size_t) { return a.value(v, 1); }};
  }
}

TEST_CASE("comparisons agree with integer arithmetic on all values") {
  const std::vector<std::pair<std::string, std::function<bool(Int, Int)>>> comparators{
      {"==", std::equal_to()},   {"!=", std::not_equal_to()}, {"<", std::less()},
      {"<=", std::less_equal()}, {">", std::greater()},       {">=", std::greater_equal()}};
  constexpr std::array<Int, 3> ys{7, -1, 3};
  test::Random random(1);
  Reader read;
  for (int round = 0; round < 200; ++round) {
    const Sample left = random_term(random, round % 4, true);
    const Sample right = random_term(random, round % 3, true);
    const auto& [sign, compare] = comparators[random.below(comparators.size())];
    const std::string text = left.text + " " + sign + " " + right.text;
    INFO(text);
    const Formula formula = read(text);
    int wrong = 0;
    for (Int now = 0; now < 15; ++now) {
      for (Int then = 0; then < 15; ++then) {
        const Values values{{now % 5 - 2, then % 5 - 2}, {ys.at(now / 5), ys.at(then / 5)}};
        const Lasso word{{read.step({{"x", now % 5}, {"y", now / 5}})},
                         {read.step({{"x", then % 5}, {"y", then / 5}})}};
        wrong += holds(formula, word) != compare(left.value(values, 0), right.value(values, 0));
      }
    }
    REQUIRE(wrong == 0);
  }
}

TEST_CASE("numbers do not overflow, and a wide range costs its bits") {
  Reader read;
  read.add({.name = "u", .max_code = INT64_MAX});
  read.add({.name = "v", .max_code = INT64_MAX});
  const auto at = [&](Int u, Int v) { return Lasso{{}, {read.step({{"u", u}, {"v", v}})}}; };
  CHECK(holds(read("u + v == 18446744073709551614"), at(INT64_MAX, INT64_MAX)));
  CHECK(holds(read("v == 2 * u + 1"), at(INT64_MAX / 2, INT64_MAX)));
  CHECK(!holds(read("v == 2 * u + 1"), at(INT64_MAX, INT64_MAX)));
  CHECK(read("100000000000000000000 * 3 - 1 == 299999999999999999999").is_true());
  CHECK_REFUSED(read("u == 1" + std::string(400, '0')), "the limit is 1024 bits");
}

TEST_CASE("a comparison is false where the bits spell no value") {
  Reader read;
  for (Int code = 0; code < 8; ++code) {
    const Lasso word{{}, {read.step({{"x", code}})}};
    CHECK(holds(in_range(read.pool, *read.vocabulary.variable("x")), word) == (code <= 4));
    CHECK(holds(read("x != 9"), word) == (code <= 4));
  }
}

TEST_CASE("enumerations compare by the names of their values") {
  Reader read;
  for (Int mode = 0; mode < 3; ++mode) {
    for (Int wish = 0; wish < 2; ++wish) {
      const Lasso word{{read.step({{"wish", wish}})},
                       {read.step({{"mode", mode}, {"wish", wish}})}};
      CHECK(holds(read("X mode == Go"), word) == (mode == 1));
      CHECK(holds(read("X X != mode"), word) == (mode != 2));
      CHECK(holds(read("next(mode) != (X)"), word) == (mode != 2));
      CHECK(holds(read("idle == wish & !idle"), word) == (wish == 1));
      CHECK(holds(read("next(mode) == wish"), word) == (mode == 0 && wish == 1));
    }
  }
}

TEST_CASE("comparisons bind tighter than unary operators, and + and * stay Boolean") {
  Reader read;
  const std::vector<std::pair<std::string, std::string>> same{
      {"X x == 1", "X(x == 1)"},
      {"!x < y U Y -x >= 1", "(!(x < y)) U (Y((0 - x) >= 1))"},
      {"x<-1->a", "(x < (-1)) -> a"},
      {"Gabs(x) <= 1", "G(abs(x) <= 1)"},
      {"a + b * (x == 1)", "a | (b & x == 1)"},
      {"1 * a + 0", "a"},
      {"(1 + 1) * x == 2 & a", "2 * x == 2 & a"},
      {"a == b & a != 0", "(a <-> b) & a"}};
  for (const auto& [written, meant] : same) {
    INFO(written);
    CHECK((read(written) == read(meant)));
  }
}

TEST_CASE("an operand of the wrong type gets its place and cause") {
  Reader read;
  CHECK_REFUSED(read("G(a -> x + 1)"), "f:1:8: expected a formula, but 'x + 1' is a number");
  CHECK_REFUSED(read("2"), "f:1:1: expected a formula");
  CHECK_REFUSED(read("G mode"), "'mode' is an enumeration");
  CHECK_REFUSED(read("F off"), "'off' is a value of 'wish'");
  CHECK_REFUSED(read("x + a == 1"), "f:1:5: expected a number, but 'a' is true or false");
  CHECK_REFUSED(read("a + x == 1"), "f:1:3: '+' beside a comparison");
  CHECK_REFUSED(read("mode == ilde"),
                "f:1:9: 'ilde' is no value of 'mode'; the nearest one is 'idle'");
  CHECK_REFUSED(read("off == mode"), "'off' is no value of 'mode'");
  CHECK_REFUSED(read("mode < Go"), "expected a number");
  CHECK_REFUSED(read("x == mode"), "expected a value of 'mode'");
  CHECK_REFUSED(read("0 <= x <= 1"), "f:1:8: comparisons cannot be chained");
  CHECK_REFUSED(read("x == X x"), "next(...)");
  CHECK_REFUSED(read("x == 1.5"), "'1.5' is neither an integer");
  CHECK_REFUSED(read("x = 1"), "'==', not '='");
}

TEST_CASE("definitions stand for their text in brackets, in any order") {
  Reader read;
  read.define({{"close", "1 + gap <= two"},
               {"gap", "x - y"},
               {"two", "one + one"},
               {"one", "1"},
               {"home", "Go"},
               {"T", "a | b"}});
  CHECK((read("Gclose") == read("G(1 + x - y <= 2)")));
  CHECK((read("2 * next(gap) == 0") == read("next(x) == next(y)")));
  CHECK((read("one & T T T & mode == home") == read("(a | b) T (a | b) & mode == Go")));
  CHECK_REFUSED(read.define({{"p", "X q"}, {"q", "a | r"}, {"r", "q"}}),
                "r:1:1: the definitions form a cycle: 'q -> r -> q'");
  CHECK_REFUSED(read.define({{"x", "1"}}), "already the name of a variable");
}

TEST_CASE("a long chain of definitions needs no recursion") {
  Reader read;
  const int count = 20'000;
  std::vector<std::pair<std::string, std::string>> chain;
  for (int i = count; i > 0; --i) {
    chain.emplace_back("d" + std::to_string(i), "d" + std::to_string(i - 1) + " + 1");
  }
  chain.emplace_back("d0", "0");
  read.define(chain);
  CHECK(read("d20000 == 20000").is_true());
}

}  // namespace
}  // namespace veil::ltl
