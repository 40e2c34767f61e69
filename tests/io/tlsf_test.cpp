#include <string>
#include <utility>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/flags.hpp"
#include "helpers/refusal.hpp"
#include "io/problem/load.hpp"
#include "ltl/formula/lasso.hpp"
#include "ltl/parse/parser.hpp"

namespace veil::io {
namespace {

using problem::Problem;
using test::repeated;

struct Spec {
  std::string main;
  std::string definitions;
  std::string semantics = "Mealy";
  std::string target = "Mealy";

  [[nodiscard]] Problem load(ProblemRequest flags = {}) const {
    flags.problem = Input{
        "-", "// a comment\nINFO { TITLE: \"t\" DESCRIPTION: \"d\" SEMANTICS: " + semantics +
                 " TARGET: " + target +
                 " TAGS: x, \"y\" }\nGLOBAL { PARAMETERS { n = 3; k = n + 1 } DEFINITIONS {\n" +
                 definitions + "} }\nMAIN { INPUTS { a; b; r[n]; } OUTPUTS { c; d; e; f }\n" +
                 main + "}"};
    return load_problem(flags).problem;
  }
};

Spec guarantee(const std::string& expression, const std::string& definitions = "") {
  return {"GUARANTEE { " + expression + "; }", definitions};
}

bool means(const Problem& problem, const std::string& formula) {
  const text::Source source("expected", formula);
  ltl::Vocabulary vocabulary;
  for (const auto& signal : problem.signals) vocabulary.declare(signal.name, source, 0);
  std::vector<std::string> warnings;
  return problem.spec == ltl::parse(source, *problem.pool, vocabulary, warnings);
}

TEST_CASE("TLSF has a precedence and operators of its own") {
  const std::vector<std::pair<std::string, std::string>> same{
      {"a -> c U d && b", "(a -> c) U (d & b)"},
      {"a R b U c W d", "a R (b U (c W d))"},
      {"a R b R c", "(a R b) R c"},
      {"a || b && !c <-> d -> e", "(a | (b & !c)) <-> (d -> e)"},
      {"NOT a AND b OR c IMPLIES d EQUIV e", "!a & b | c -> d <-> e"},
      {"G F a && X[!] b", "GFa & Xb"},
      {"X[k - 2] a && F[1:2] b && G[0:n-2] c", "XXa & F[1:2]b & G[0:1]c"},
      {"&&[0 <= i < n] r[i] -> c", "r_0 & r_1 & r_2 -> c"},
      {"||[0 < i <= 2, i > j >= 0] (r[i] U r[j])", "r_1 U r_0 | r_2 U r_0 | r_2 U r_1"},
      {"FORALL[s IN {a, X b}] G s", "Ga & GXb"},
      {"a && &&[0 <= i < 0] b || ||[i <- {}] c", "a"},
      {"&&[0 <= i < n] (i > 0 -> r[i - 1])", "r_0 & r_1"},
      {"r[(0 - 1) % SIZEOF r] /* /* */ */", "r_2"}};
  for (const auto& [written, meant] : same) {
    INFO(written);
    CHECK(means(guarantee(written).load(), meant));
  }
}

TEST_CASE("TLSF computes with numbers and sets") {
  for (const char* fact :
       {"1 + 2 * 3 == 7", "7 - 2 - 1 EQ 4", "7 / 2 == 3", "7 MOD 4 /= 2", "!1 >= 2",
        "{1, 3 .. 8} == {7, 5, 3, 1, 1}", "{5, 3 .. 0} == {1, 3, 5}", "|{2 .. 4} (+) {9}| == 4",
        "{1, 2} (*) {2, 3} == {2}", "{1, 2} (\\) {2} == {1}", "MAX {1, 5} - MIN {2, 3} == 3",
        "2 IN {1, 2}", "+[1 <= i <= 4] (i * i) == 30", "PROD[1 <= i <= 4] i == 24",
        "(+)[0 <= i < 2] {i, 5} == {0, 1, 5}", "CAP[0 <= i < 2] {i, 5} == {5}",
        "SIZE {{1}, {1}, {}} == 2"}) {
    INFO(fact);
    CHECK(guarantee(fact).load().spec.is_true());
    CHECK(guarantee("!(" + std::string(fact) + ")").load().spec.is_false());
  }
}

TEST_CASE("definitions have guards, patterns and recursion") {
  const std::string definitions = R"(
    fib(i) = i < 2 : i
             (i >= 2) : fib(i - 1) + fib(i - 2);
    all(bus, i) = otherwise : bus[i] && all(bus, i + 1)  i == SIZEOF bus : true;
    swap(g) = g ~ x U y : y U x   g ~ G (_ && x) : x   otherwise : !g;
    down(i) = i == 0 : a  otherwise : down(i - 1);
    both = a && later; later = X c;)";
  CHECK(guarantee("fib(80) == 23416728348467685", definitions).load().spec.is_true());
  CHECK(means(guarantee("all(r, 1)", definitions).load(), "r_1 & r_2"));
  CHECK(means(guarantee("swap(a U X b) && swap(G(c && d)) && swap(e)", definitions).load(),
              "Xb U a & d & !e"));
  CHECK(means(guarantee("both && down(50000)", definitions).load(), "a & Xc"));
}

TEST_CASE("sets and patterns see a formula as it is written") {
  const std::string definitions = R"(
    enum mode = Low: 01 High: 1*, 11;
    top(g) = g ~ !x : 1  g ~ x && x : 2  g ~ x && y : 3  g ~ X[!] x : 4  g ~ X x : 5
             g ~ true : 6  otherwise : 0;
    second(g) = g ~ _ && y : y;
    even(i) = !(i % 2 == 1) && true : true  otherwise : false;
    same(g) = g;)";
  for (const char* fact : {"SIZE {G a, G a, same(G a)} == 1",
                           "SIZE {a && b, b && a, !!(a && b)} == 3",
                           "{G a, F b} (\\) {F b} == {G a}",
                           "{X a, b} (*) {X a} == {X a}",
                           "(a U b) IN {a U b}",
                           "{{G a}, {G a}} == {{G a}}",
                           "{X[2] a, X[0] b} == {X X a, b}",
                           "{F[0:1] a} == {a || X a}",
                           "SIZE {!true, false} == 2",
                           "(!true) == false",
                           "top(!true) == 1",
                           "top(G a && G a) == 2",
                           "top(true && false) == 3",
                           "top(n < 0 && a) == 3",
                           "top(X[!] a) == 4",
                           "top(X a) == 5",
                           "top(n > 0) == 6",
                           "top(true || a) == 0",
                           "even(2) && !even(3)",
                           "Low != High",
                           "SIZE {Low, High, Low} == 2"}) {
    INFO(fact);
    CHECK(guarantee(fact, definitions).load().spec.is_true());
  }
  CHECK(means(guarantee("second(n < 0 && r[1])", definitions).load(), "r_1"));
  CHECK(means(guarantee("&&[0 <= i < n] (i > 0 -> r[i - 1])", definitions).load(), "r_0 & r_1"));
}

TEST_CASE("an empty window is true under G and false under F") {
  CHECK(means(guarantee("G[1:n-3] a && b").load(), "b"));
  CHECK(means(guarantee("F[2:1] a || b").load(), "b"));
}

TEST_CASE("under finite semantics, the steps of a strong operator must exist") {
  const auto holds_on = [](const std::string& formula, std::size_t length) {
    Spec spec = guarantee(formula);
    spec.semantics = "Finite,Mealy";
    const Problem problem = spec.load();
    const ltl::Signal alive = problem.outputs().back();
    REQUIRE(problem.name_of(alive) == "alive");
    return holds(problem.spec, {std::vector(length, ltl::SignalSet{0, alive}), {{}}});
  };
  for (const char* strong : {"X[!] X[!] a", "X[!2] a", "X[2!] a", "G[!0:2] a", "F[2:3!] a"}) {
    INFO(strong);
    CHECK(!holds_on(strong, 2));
    CHECK(holds_on(strong, 3));
  }
  for (const char* weak : {"X X b", "X[2] b", "G[2:3] b", "F[0:2] b"}) {
    INFO(weak);
    CHECK(holds_on(weak, 2));
    CHECK(!holds_on(weak, 3));
  }
}

TEST_CASE("an enumerated signal takes only its listed values") {
  const Spec spec{"INPUTS { mode m; } OUTPUTS { mode o; } GUARANTEE { m == Low; High != o; }",
                  "enum mode = Low: 01 High: 1*;"};
  CHECK(means(spec.load(), "G(!m_0 & m_1 | m_0) -> G(!o_0 & o_1 | o_0) & !m_0 & m_1 & !o_0"));
}

TEST_CASE("the sections combine as the semantics says") {
  Spec spec{
      "INITIALLY { a } PRESET { c } REQUIRE { b } ASSERT { d; e } ASSUME { F r[0] } GUARANTEES { F "
      "f }"};
  CHECK(means(spec.load(), "a -> c & (Gb & Fr_0 -> G(d & e) & Ff)"));
  spec.semantics = "Strict, Mealy";
  CHECK(means(spec.load(), "a -> c & (d & e) W !b & (Gb & Fr_0 -> Ff)"));
}

TEST_CASE("a formula is shifted to a target of the other kind") {
  Spec spec = guarantee("a U c");
  spec.semantics = "Moore";
  CHECK(means(spec.load(), "Xa U c"));
  CHECK(spec.load().semantics == problem::Semantics::mealy);
  CHECK(means(spec.load(test::request({{"--semantics", "moore"}})), "a U c"));
  spec.target = "Moore";
  CHECK(means(spec.load(), "a U c"));
  CHECK(spec.load().semantics == problem::Semantics::moore);
  spec.semantics = "Mealy";
  CHECK(means(spec.load(), "a U Xc"));
}

TEST_CASE("flags set parameters and name buses") {
  const Problem problem = guarantee("X[k] c").load(test::request(
      {{"--param", "n=2"}, {"--secret", "G r[1]"}, {"--hide", "r"}, {"--cost", "r=4"}}));
  CHECK(means(problem, "XXXc"));
  CHECK(problem.inputs() == ltl::SignalSet{0, 1, 2, 3});
  CHECK(problem.hidden == ltl::SignalSet{2, 3});
  CHECK(problem.cost_of(*problem.hidden) == 8);
  CHECK(problem.name == "t");
  CHECK_REFUSED((void)guarantee("a").load(test::request({{"--param", "N=2"}})),
                "the nearest one is 'n'");
  CHECK_REFUSED((void)guarantee("a").load(test::request({{"--param", "n=4000000000"}})),
                "too many signals");
}

TEST_CASE("bad TLSF is refused with its place and cause") {
  const std::vector<std::pair<Spec, std::string>> refused{
      {guarantee("a && cc"),
       "<stdin>:6:18: the name 'cc' is not declared; the nearest declared one is 'c'"},
      {guarantee("r[3]"), "outside this bus"},
      {guarantee("r"), "found a bus"},
      {guarantee("a b"), "expected ';'"},
      {guarantee("(a"), "or ')'"},
      {guarantee("r[1 / 0]"), "division by zero"},
      {guarantee("F[1] a"), "a range of steps"},
      {guarantee("g(1)", "g(i) = i == 0 : a;"), "no case of 'g'"},
      {guarantee("g", "g(i) = a;"), "takes 1 argument"},
      {guarantee("g(1)", "g(i) = g(i + 1);"), "endless"},
      {guarantee("g", "g = X g;"), "endless"},
      {guarantee("r[g(2)]", "g(i) = g(i * i);"), "overflows"},
      {guarantee("a", "a = b;"), "declared twice"},
      {guarantee("&&[0 <= i < 4000000000] a"), "too large"},
      {guarantee("X[4000000000] a"), "too deep"},
      {guarantee(repeated("(", 2'000'000) + "a"), "nested too deeply"},
      {{"INPUTS { r_0; }"}, "'r_0' is declared twice"},
      {guarantee("a", "enum e = Low: 0* High: *1;"),
       "'Low' and 'High' share a code: both match 01"},
      {guarantee("a", "enum e = A: 00 B: 01, 10 C: 10;"), "'B' and 'C' share a code"},
      {guarantee("G[0 - 1:1] a"), "negative"},
      {guarantee("G[!] a"), "expected an expression"},
      {{.semantics = "Finite"}, "either 'Mealy' or 'Moore'"}};
  for (const auto& entry : refused) CHECK_REFUSED((void)entry.first.load(), entry.second);
  const std::size_t many = 100'000;
  CHECK(means(guarantee(repeated("(", many) + "a" + repeated("&& b)", many)).load(), "a & b"));
}

}  // namespace
}  // namespace veil::io
