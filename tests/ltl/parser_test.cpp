#include "ltl/parse/parser.hpp"

#include <string>
#include <utility>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "helpers/refusal.hpp"
#include "ltl/formula/lasso.hpp"
#include "ltl/parse/syntax.hpp"

namespace veil::ltl {
namespace {

using test::repeated;

struct Reader {
  explicit Reader(const std::vector<std::string>& names, Vocabulary::Filter inferable = {})
      : vocabulary(std::move(inferable)) {
    for (const std::string& name : names) vocabulary.declare(name, {"", ""}, 0);
  }
  Formula operator()(const std::string& text) {
    return parse({"f", text}, pool, vocabulary, warnings);
  }

  Pool pool;
  Vocabulary vocabulary;
  std::vector<std::string> warnings;
};

bool anything(const std::string& /*name*/) { return true; }

TEST_CASE("a printed formula is read back with its meaning") {
  test::Random random(1);
  Reader read({"p0", "p1", "p2"});
  for (int round = 0; round < 500; ++round) {
    const Formula formula = random.formula(read.pool, 3, 1 + random.below(14));
    const Formula parsed = read(test::text_of(formula));
    INFO(test::text_of(formula));
    for (int i = 0; i < 10; ++i) {
      const Lasso word = random.lasso(3);
      REQUIRE(holds(parsed, word) == holds(formula, word));
    }
  }
}

TEST_CASE("nested Boolean operators keep their truth table when they are flattened") {
  using Table = std::pair<std::string, unsigned>;
  test::Random random(2);
  Reader read({"a", "b", "c"});
  std::vector<Table> tables{{"a", 0xAA}, {"b", 0xCC}, {"c", 0xF0}};
  for (int round = 0; round < 1000; ++round) {
    const auto [x, f] = tables[random.below(tables.size())];
    const auto [y, g] = tables[random.below(tables.size())];
    const auto join = [](const std::string& a, const char* op, const std::string& b) {
      return std::string("(").append(a).append(op).append(b).append(")");
    };
    const std::vector<Table> choices{{"!" + x, ~f},
                                     {join(x, "&", y), f & g},
                                     {join(x, "|", y), f | g},
                                     {join(x, "->", y), ~f | g},
                                     {join(x, "^", y), f ^ g}};
    const Table& made = choices[random.below(choices.size())];
    const Formula formula = read(made.first);
    for (unsigned row = 0; row < 8; ++row) {
      SignalSet step;
      for (Signal signal = 0; signal < 3; ++signal) {
        if ((row >> signal & 1) != 0) step.push_back(signal);
      }
      REQUIRE(holds(formula, {{}, {step}}) == ((made.second >> row & 1) != 0));
    }
    if (made.first.size() < 100) tables.push_back(made);
  }
}

TEST_CASE("operators bind and are spelled as in Spot") {
  Reader read({"a", "b", "c", "r_0", "x y"});
  const std::vector<std::pair<std::string, std::string>> same{
      {"a -> b -> c", "a -> (b -> c)"},
      {"a <-> b -> c", "a <-> (b -> c)"},
      {"a -> b <-> c", "a -> (b <-> c)"},
      {"a | b -> c", "(a | b) -> c"},
      {"a | b xor c", "a | (b xor c)"},
      {"a xor b & c", "a xor (b & c)"},
      {"a & b U c", "a & (b U c)"},
      {"a U b R c", "a U (b R c)"},
      {"!a W G b M c", "(!a) W ((G b) M c)"},
      {"~a && b /\\ c", "!a & b & c"},
      {"a || b \\/ c", "a | b | c"},
      {"a => b <=> c", "a -> (b <-> c)"},
      {"a ^ b", "!(a <-> b)"},
      {"a V b", "!(!a U !b)"},
      {"[]<>a", "G(F(a))"},
      {"GFXa", "G(F(X(a)))"},
      {"□◇○¬a ∧ b ∨ c → a ↔ b", "G F X !a & b | c -> a <-> b"},
      {"(a)Ub", "a U b"},
      {"1 & TRUE & !0 & !false & a", "a"},
      {"a=0 & b=1", "!a & b"},
      {"X[3]a", "X X X a"},
      {"X[0]a", "a"},
      {"X[!]a", "X a"},
      {"F[1:3]a", "X(a | X(a | X a))"},
      {"G[0..1]a", "a & X a"},
      {"F[2:]a", "X X F a"},
      {"Gr[0]", "G r_0"},
      {"\"a\" /* & b */ & // c\n\u00A0c", "a & c"}};
  for (const auto& [written, meant] : same) {
    INFO(written);
    CHECK((read(written) == read(meant)));
  }
  CHECK((read("\"x y\"") == read.pool.signal(4)));
  CHECK(read.warnings.empty());
}

TEST_CASE("a declared signal is never split") {
  Reader read({"Grant", "Fault", "rant", "G", "R", "ärger"});
  const auto signal = [&](Signal number) { return read.pool.signal(number); };
  CHECK((read("Grant") == signal(0)));
  CHECK((read("GFault") == always(signal(1))));
  CHECK((read("G(G R R)") == always(release(signal(3), signal(4)))));
  CHECK((read("Xärger") == next(signal(5))));
}

TEST_CASE("splitting a word into operators and an inferred signal gets one warning") {
  Reader read({"a"}, anything);
  CHECK((read("GFa & X1") == (always(eventually(read("a"))) & read("\"X1\""))));
  CHECK(read.warnings.empty());
  CHECK((read("Grant | Grant") == read("G rant")));
  CHECK(read.warnings.size() == 1);
  read("a Request");
  CHECK(read.warnings.size() == 2);
}

TEST_CASE("past operators bind like their future mirrors") {
  Reader read({"a", "b", "c"});
  const Formula a = read("a");
  const Formula b = read("b");
  CHECK((read("Y a & Z(b)") == (yesterday(a) & weak_yesterday(b))));
  CHECK((read("O !a | H\n b") == (once(!a) | historically(b))));
  CHECK((read("a S b T a") == since(a, trigger(b, a))));
  CHECK((read("Y a S b U c & a") == read("((Y a) S (b U c)) & a")));
  CHECK((read("GY a & YY b") == read("G(Y(a)) & Y(Y(b))")));
  CHECK((read("Y[2] a & Z[2] b") == read("Y Y a & Z Z b")));
  CHECK((read("O[1:2] a & H[0:1] b") == read("Y(a | Y a) & b & Z b")));
  CHECK((read("O[1:] a") == read("Y O a")));
}

TEST_CASE("the words of the past and of terms take no name from a signal") {
  Reader read({"Y", "O", "H", "S", "T", "R", "G", "next", "abs", "a", "Ya", "Y_3", "GO"});
  const std::vector<std::pair<std::string, std::string>> same{
      {"Y <-> S", R"("Y" <-> "S")"},
      {"next -> (O U H)", R"("next" -> ("O" U "H"))"},
      {"GF(abs | T)", R"(G F("abs" | "T"))"},
      {"Y Ua", R"("Y" U a)"},
      {"Y R R", R"("Y" R "R")"},
      {"G S Ua", R"(G("S") U a)"},
      {"Ya & Y[3] & XY", R"("Ya" & "Y_3" & X("Y"))"},
      {"Y Y", R"(Y("Y"))"},
      {"Y R", R"(Y("R"))"},
      {"Y S a", R"("Y" S a)"},
      {"Y S T a", R"(Y("S") T a)"},
      {"S S S", R"("S" S "S")"},
      {"Y != a", R"("Y" xor a)"},
      {"next(next)", R"(X "next")"}};
  for (const auto& [written, meant] : same) {
    INFO(written);
    CHECK((read(written) == read(meant)));
  }
  CHECK_REFUSED(read("GO a"), "expected an operator");

  Scope scope{read.pool, read.vocabulary, read.warnings};
  std::vector<std::string> lines;
  for (const auto& line : parse_lines({"f", "Y\na\nS\nnext\n(a)\n<>a\nS a\nY R\na"}, scope)) {
    lines.push_back(line.text);
  }
  CHECK(lines == std::vector<std::string>{"Y", "a", "S", "next", "(a)", "<>a\nS a", "Y R\na"});
}

TEST_CASE("conjuncts and a premise are kept as they were written") {
  Reader read({"a", "b", "c"});
  Scope scope{read.pool, read.vocabulary, read.warnings};
  const auto texts = [&](const std::vector<Excerpt>& excerpts) {
    std::vector<std::string> result;
    for (const Excerpt& excerpt : excerpts) {
      CHECK((read(excerpt.text) == excerpt.formula));
      result.push_back(excerpt.text);
    }
    return result;
  };
  const WrittenFormula all = parse({"f", "(GFa && (b | c)) & G[0:1] a /* x */ & !(a | b)"}, scope);
  CHECK(texts(all.conjuncts) == std::vector<std::string>{"GFa", "(b | c)", "G[0:1] a", "!(a | b)"});
  CHECK(!all.implication);

  const WrittenFormula arrow = parse({"f", "(G a & b -> F c & (a -> b))"}, scope);
  REQUIRE(arrow.implication);
  CHECK(arrow.conjuncts.size() == 1);
  CHECK(texts({arrow.implication->premise}) == std::vector<std::string>{"G a & b"});
  CHECK(texts(arrow.implication->conclusion) == std::vector<std::string>{"F c", "(a -> b)"});
}

TEST_CASE("errors give the place and the cause") {
  Reader read({"request", "Grant", "ä"});
  CHECK_REFUSED(
      read("ä &\n ä & reqest"),
      "f:2:6: the signal 'reqest' is not declared; the nearest declared one is 'request'");
  CHECK_REFUSED(read("Grnt"), "'Grnt' is not declared; the nearest declared one is 'Grant'");
  CHECK_REFUSED(read("GFreqest"),
                "'reqest' is not declared; the nearest declared one is 'request'");
  CHECK_REFUSED(read("G(ä"), "f:1:2: this bracket is never closed");
  CHECK_REFUSED(read("ä)"), "f:1:2: this bracket closes nothing");
  CHECK_REFUSED(read("ä &"), "f:1:4: expected a formula");
  CHECK_REFUSED(read("ä\nä"), "f:2:1: expected an operator");
  CHECK_REFUSED(read("ä#1"), "f:1:2: expected an operator");
  CHECK_REFUSED(read("F[3:1]ä"), "ends before it starts");
  CHECK_REFUSED(read("“ä”"), "expected a formula");
  CHECK_REFUSED(read("\"ä"), "never closed");
}

TEST_CASE("a file has one formula a line, unless a formula goes on") {
  Reader read({"a", "b", "Up"});
  Scope scope{read.pool, read.vocabulary, read.warnings};
  const auto lines = parse_lines({"f", "# one\nG a\n\nUp &\n b\n U a // two\n(a\n)\n"}, scope);
  REQUIRE(lines.size() == 3);
  CHECK(lines[0].text == "G a");
  CHECK((lines[1].formula == read("Up & (b U a)")));
  CHECK((lines[2].formula == read("a")));
}

TEST_CASE("long formulas are read, and those past a limit refused") {
  Reader read({"a", "b"});
  const std::size_t many = 100'000;
  CHECK((read(repeated("(", many) + "a" + repeated("& b)", many)) == read("a & b")));
  CHECK((read(repeated("a -> ", many) + "b") == read("a -> b")));
  CHECK(read(repeated("1 * (0 + ", many) + "1" + repeated(")", many)).is_true());
  CHECK(read("X[2000]a").depth() == max_depth);
  CHECK_REFUSED(read(repeated("(", 2'000'000) + "a"), "nested too deeply");
  CHECK_REFUSED(read("X[4000000000]a"), "the limit is 2000");
  CHECK_REFUSED(read("X[2000]X a"), "too deep");
  CHECK_REFUSED(read(repeated("a U X(", many) + "b" + repeated(")", many)), "too deep");
}

}  // namespace
}  // namespace veil::ltl
