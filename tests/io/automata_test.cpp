#include <algorithm>
#include <bitset>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "automata/emptiness.hpp"
#include "helpers/catch.hpp"
#include "helpers/flags.hpp"
#include "helpers/random.hpp"
#include "helpers/refusal.hpp"
#include "io/formats/hoa.hpp"
#include "io/machine/gates.hpp"
#include "io/machine/machine.hpp"
#include "io/problem/load.hpp"
#include "machine/runner.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using namespace std::string_literals;
using automata::accepts;
using ltl::SignalSet;
using problem::Privacy;
using std::to_string;

automata::Automaton read_hoa(const std::string& header, const std::string& body) {
  return parse_hoa({"a.hoa",
                    "HOA: v1 AP: 2 \"a\" \"b\"\n" + header + "\n--BODY--\n" + body + "\n--END--\n"})
      .automaton;
}

/// A deterministic automaton on two propositions, with any marks on its states and edges.
struct Table {
  static constexpr unsigned states = 3;
  static constexpr unsigned sets = 4;

  explicit Table(test::Random& random) {
    const auto some_marks = [&] {
      return random.coin() ? SignalSet{}
                           : base::set_intersection(random.subset(sets), random.subset(sets));
    };
    const auto text_of = [](const SignalSet& set) {
      std::string text = "{";
      for (const unsigned mark : set) text += " " + to_string(mark);
      return text + "} ";
    };
    for (unsigned state = 0; state < states; ++state) {
      const SignalSet of_state = some_marks();
      body += "State: " + to_string(state) + text_of(of_state);
      for (unsigned letter = 0; letter < 4; ++letter) {
        const SignalSet of_edge = some_marks();
        targets.push_back(random.below(states));
        marks.push_back(base::set_union(of_state, of_edge));
        body += to_string(targets.back()) + text_of(of_edge);
      }
    }
  }

  /// Bit i is set if the run visits set i infinitely often, and bit `sets` if it so leaves set 0.
  [[nodiscard]] unsigned recurring(const ltl::Lasso& word) const {
    unsigned state = 0;
    const auto read = [&](const std::vector<SignalSet>& steps, unsigned times) {
      unsigned seen = 0;
      for (std::size_t i = 0; i < times * steps.size(); ++i) {
        unsigned edge = 4 * state;
        for (const unsigned signal : steps[i % steps.size()]) edge += 1U << signal;
        for (const unsigned mark : marks[edge]) seen |= 1U << mark;
        if (!base::contains(marks[edge], 0)) seen |= 1U << sets;
        state = targets[edge];
      }
      return seen;
    };
    read(word.prefix, 1);
    read(word.cycle, states);
    return read(word.cycle, states);
  }

  std::vector<unsigned> targets;
  std::vector<SignalSet> marks;
  std::string body;
};

TEST_CASE("each acceptance condition means what its formula says") {
  using Condition = std::function<bool(bool, bool, bool, bool)>;
  // The arguments are Inf(0), Inf(1), Inf(2) and Inf(!0); set 3 is never used.
  const std::vector<std::pair<std::string, Condition>> conditions{
      {"t", [](bool, bool, bool, bool) { return true; }},
      {"f", [](bool, bool, bool, bool) { return false; }},
      {"Inf(1)", [](bool, bool b, bool, bool) { return b; }},
      {"Fin(0)", [](bool a, bool, bool, bool) { return !a; }},
      {"Fin(!0)", [](bool, bool, bool, bool n) { return !n; }},
      {"Inf(2) & t & Inf(0)", [](bool a, bool, bool c, bool) { return a && c; }},
      {"Inf(0) & Inf(!0) & Inf(1)", [](bool a, bool b, bool, bool n) { return a && n && b; }},
      {"Fin(0) & Fin(1)", [](bool a, bool b, bool, bool) { return !a && !b; }},
      {"Inf(0) | (Fin(1) & Inf(2))", [](bool a, bool b, bool c, bool) { return a || (!b && c); }},
      {"Fin(0) & (Inf(1) | Fin(2))", [](bool a, bool b, bool c, bool) { return !a && (b || !c); }},
      {"Inf(0) & Fin(1) | Inf(2)", [](bool a, bool b, bool c, bool) { return c || (!b && a); }},
      {"Fin(2) & (Inf(1) | Fin(0))", [](bool a, bool b, bool c, bool) { return !c && (b || !a); }}};
  test::Random random(1);
  for (int round = 0; round < 40; ++round) {
    const Table table(random);
    for (const auto& [text, holds] : conditions) {
      const auto automaton = read_hoa("Start: 0 acc-name: Buchi Acceptance: 4 " + text, table.body);
      INFO(text + " " + table.body);
      REQUIRE(is_deterministic(automaton));
      for (int i = 0; i < 10; ++i) {
        const ltl::Lasso word = random.lasso(2);
        const unsigned seen = table.recurring(word);
        REQUIRE(accepts(automaton, word) == holds(seen & 1, seen & 2, seen & 4, seen & 16));
      }
    }
  }
}

/// A condition of HOA, with its value for each result of Table::recurring.
std::pair<std::string, std::bitset<32>> random_condition(test::Random& random, unsigned depth) {
  if (depth == 0) {
    const unsigned set = random.below(Table::sets + 1);
    const bool is_inf = random.coin();
    std::bitset<32> values;
    for (unsigned seen = 0; seen < 32; ++seen) values[seen] = (seen >> set & 1) == is_inf;
    return {(is_inf ? "Inf("s : "Fin("s) + (set == Table::sets ? "!0" : to_string(set)) + ")",
            values};
  }
  const auto [left, a] = random_condition(random, depth - 1);
  const auto [right, b] = random_condition(random, depth - 1);
  const bool is_and = random.coin();
  return {"(" + left + (is_and ? "&" : "|") + right + ")", is_and ? a & b : a | b};
}

TEST_CASE("any Emerson-Lei condition keeps its meaning, and determinism") {
  test::Random random(4);
  for (int round = 0; round < 500; ++round) {
    const Table table(random);
    const auto [text, values] = random_condition(random, 1 + random.below(3));
    const auto automaton = read_hoa("Start: 0 Acceptance: 4 " + text, table.body);
    INFO(text + " " + table.body);
    REQUIRE(is_deterministic(automaton));
    for (int i = 0; i < 12; ++i) {
      ltl::Lasso word = random.lasso(2);
      for (unsigned more = random.below(6); more > 0; --more)
        word.cycle.push_back(random.subset(2));
      REQUIRE(accepts(automaton, word) == values[table.recurring(word)]);
    }
  }
}

TEST_CASE("a state is copied only if its cycles demand it") {
  const std::string rabin = "Start: 0 Acceptance: 4 Fin(0)&Inf(1) | Fin(2)&Inf(3)";
  CHECK(read_hoa(rabin, "State: 0 [0] 0 {1} [!0] 1 {0 2} State: 1 [0] 1 {3} [!0] 0").size() == 2);
  const std::string settles = "Start: 0 Acceptance: 2 Fin(0) | Fin(1)";
  CHECK(read_hoa(settles, "State: 0 [0] 0 {0} [!0] 0 {1}").size() == 2);
  const auto guessing =
      read_hoa(settles, "State: 0 [t] 0 {0 1} [t] 1 State: 1 [0] 1 {0} [1] 1 {1}");
  CHECK(accepts(guessing, {{{}}, {{0, 1}, {1}}}));
  CHECK(!accepts(guessing, {{}, {{0}, {1}}}));
}

TEST_CASE("a parity condition may have thousands of sets") {
  constexpr unsigned sets = 3001;
  std::string condition;
  for (unsigned set = sets; set-- > 0;) {
    condition +=
        (set % 2 == 0 ? "Inf(" + to_string(set) + ") | (" : "Fin(" + to_string(set) + ") & (");
  }
  condition += "f" + test::repeated(")", sets);
  const auto automaton = read_hoa("Start: 0 Acceptance: " + to_string(sets) + " " + condition,
                                  "State: 0 0 {2998} 0 {5 2999} 0 {3000} 0");
  CHECK(accepts(automaton, {{}, {{}, {0, 1}}}));
  CHECK(!accepts(automaton, {{}, {{}, {0}}}));
  CHECK(accepts(automaton, {{}, {{0}, {1}}}));
  CHECK(!accepts(automaton, {{}, {{0, 1}}}));
}

TEST_CASE("aliases, state labels, comments and several initial states are read") {
  const auto automaton = read_hoa(
      "Start: 7 Start: 900 tool: \"x\" \"1\" my-header: 1 t x Alias: @x 0 & !1 Alias: @y !(@x | "
      "f)\n"
      "Acceptance: 0 t /* a /* nested */ comment */",
      "State: [@x] 7 \"one \\\" name\" 7 State: 900 [@y & 0 | f] 900 [f] 7");
  CHECK(accepts(automaton, {{}, {{0}}}));
  CHECK(accepts(automaton, {{}, {{0, 1}}}));
  CHECK(!accepts(automaton, {{{0}}, {{0, 1}}}));
  CHECK(!accepted_word(read_hoa("Acceptance: 0 t", "State: 0 [t] 0")));
}

TEST_CASE("what is unsupported or wrong in HOA is refused by name") {
  CHECK_REFUSED(read_hoa("Start: 0&1", ""), "alternating");
  CHECK_REFUSED(read_hoa("States: 4000000000", ""),
                "a.hoa:2:9: the number after 'States:' is too large");
  CHECK_REFUSED(read_hoa("Start: 1 States: 1", ""), "a.hoa:2:8: ");
  CHECK_REFUSED(read_hoa("Start: 0", ""), "lacks 'Acceptance:'");
  CHECK_REFUSED(read_hoa("Other: 0", ""), "unknown header 'Other:'");
  const std::vector<std::pair<std::string, std::string>> bodies{
      {"State: 0 [t] 0&1", "alternating"},
      {"State: 0 [2] 0", "a.hoa:4:11: "},
      {"State: 0 [t] 0 {1}", "acceptance set"},
      {"State: 0 State: 0", "twice"},
      {"State: 0 0 0 0", "implicit labels"},
      {"State: 0 [t] 0 0", "has a label"},
      {"State: 0 [@x] 0", "not defined"},
      {"--END-- HOA: v1", "one automaton"},
      {"State: 0 [" + test::repeated("(", 2'000'000), "nested too deeply"}};
  for (const auto& entry : bodies) {
    CHECK_REFUSED(read_hoa("Acceptance: 1 Inf(0)", entry.first), entry.second);
  }
}

LoadedMachine machine(const std::string& text, Privacy privacy = Privacy::plain,
                      const char* semantics = "mealy") {
  const auto loaded = load_problem(test::request(
      {{"--ins", "i,j"}, {"--outs", "o"}, {"--secret", "i"}, {"--semantics", semantics}}));
  return read_machine(io::Input{"m", text}, loaded.problem, privacy);
}

std::string mealy(const std::string& body,
                  const std::string& names = R"(3 "o" "j" "i" controllable-AP: 0)") {
  return "HOA: v1 Start: 0 Acceptance: 0 t AP: " + names + " --BODY--\n" + body + " --END--";
}

TEST_CASE("a machine has the same computations in HOA, ASCII AIGER and binary AIGER") {
  // o holds if j does now and i did in the step before. The second file has its latch
  // inverted, and its inputs and gates out of order.
  const std::vector<std::string> files{
      mealy(
          "State: 0 [!0&2] 5 [!0&!2] 0 State: 5 [(0&1 | !0&!1)&2] 5 [(0&1 | !0&!1)&!2] 0 State: 6"),
      "REALIZABLE\r\naag 9 2 1 1 2\r\n4\r\n2\r\n6 5 1\r\n18\r\n18 8 2\r\n8 7 1\r\ni0 i\r\ni1 "
      "j\r\no0 o\r\n",
      "aig 4 2 1 1 1\n2\n8\n\x02\x02i0 i\ni1 j\no0 o\nc\nfree text\n"};
  test::Random random(2);
  for (const std::string& file : files) {
    const LoadedMachine loaded = machine(file);
    CHECK(loaded.controller.computations().size() == 2);
    CHECK(!loaded.leaves_outputs_free);
    CHECK(!loaded.hidden);
    for (int round = 0; round < 300; ++round) {
      const ltl::Lasso word = random.lasso(3);
      ltl::Pool pool;
      const ltl::Formula expected =
          (!pool.signal(2)) &
          always(iff(pool.signal(0) & next(pool.signal(1)), next(pool.signal(2))));
      REQUIRE(accepts(loaded.controller.computations(), word) == holds(expected, word));
    }
  }
}

TEST_CASE("a circuit that keeps its latches runs as its list of states does") {
  test::Random random(3);
  for (int round = 0; round < 300; ++round) {
    const auto below = [&](std::uint32_t node) { return std::to_string(random.below(2 * node)); };
    std::string text = "aag 11 2 3 1 6\n2\n4\n";
    for (const char* latch : {"6 ", "8 ", "10 "}) {
      text += latch + below(12);
      text += random.coin() ? " 1\n" : "\n";
    }
    text += below(12) + "\n";
    for (std::uint32_t gate = 6; gate < 12; ++gate) {
      text += std::to_string(2 * gate) + " " + below(gate);
      text += " " + below(gate) + "\n";
    }
    text += "i0 j\ni1 i\no0 o\n";
    INFO(text);
    const auto latched =
        in_diagrams(gate_machine(parse_aiger(decode("m", text), 0), {1, 0, 2}, {0, 1}));
    REQUIRE(
        accepts(machine(text).controller.computations(), machine::run(latched, random.lasso(2))));
  }
}

TEST_CASE("certificates are copies of signals, or are projected away") {
  const std::string file =
      mealy("State: 0 [0&(2&!3 | !2&3)] 0", R"(4 "o" "j" "i" "cert1_i" hidden-AP: 2)");
  const LoadedMachine certified = machine(file, Privacy::certified, "moore");
  CHECK(certified.hidden == SignalSet{0});
  CHECK(certified.certified == SignalSet{0});
  CHECK(accepts(certified.controller.computations(), {{}, {{2, 3}}}));
  CHECK(!accepts(certified.controller.computations(), {{}, {{2}}}));
  CHECK(accepts(machine(file).controller.computations(), {{}, {{2}}}));
  CHECK(!machine(file).leaves_outputs_free);
}

TEST_CASE("free outputs and latches without a reset give several behaviours") {
  CHECK(machine(mealy("State: 0 [1] 0 [!1&0] 0")).leaves_outputs_free);
  const LoadedMachine loaded =
      machine("aag 3 2 1 1 0\n2\n4\n6 6 6\n6\ni0 i\ni1 j\no0 o\nc\nhidden: j\n");
  CHECK(accepts(loaded.controller.computations(), {{}, {{2}}}));
  CHECK(accepts(loaded.controller.computations(), {{}, {{}}}));
  CHECK(loaded.hidden == SignalSet{1});
}

TEST_CASE("a symbol spells out the control characters of a name") {
  const auto loaded =
      load_problem(test::request({{"--ins", "\"a\nb \""}, {"--outs", ""}, {"--secret", "1"}}));
  const Input file{"m", "aag 1 1 0 1 0\n2\n3\ni0 a\\x0ab \no0 cert1_a\\x0ab \n"};
  CHECK(read_machine(file, loaded.problem, Privacy::certified).certified == SignalSet{0});
}

TEST_CASE("a machine that does not fit the problem is refused by state or signal") {
  CHECK_REFUSED(machine(mealy("State: 0 [t] 4\nState: 4 [2] 0")),
                "m:3:1: state 4 has no move for the input '!i'");
  CHECK_REFUSED(machine(mealy("State: 0 [t] 4")), "state 4 has no move");
  CHECK_REFUSED(machine(mealy("State: 0 [t] 0", R"(3 "o" "k" "i")")), "'k' is not declared");
  CHECK_REFUSED(machine(mealy("State: 0 [t] 0", R"(3 "o" "j" "i" controllable-AP: 0 1)")),
                "'j' must be an input");
  CHECK_REFUSED(machine(mealy("State: 0 [t] 0", R"(4 "o" "j" "i" "cert2_i")"), Privacy::certified),
                "secret 2");
  CHECK_REFUSED(machine(mealy("State: 0 [0&1 | !0&!1] 0"), Privacy::plain, "moore"), "Moore");
  CHECK_REFUSED(machine("UNREALIZABLE\n"), "expected a machine");
  CHECK_REFUSED(machine("aag 2 2 0 1 0\n2\n4\n0\ni0 i\no0 o\n"), "input 1 has no name");
  CHECK_REFUSED(machine("aag 1 0 0 1 1\n2\n2 3 1\no0 o\n"), "cycle");
  CHECK_REFUSED(machine("aag 1 0 0 1 0\n2\no0 o\n"), "not defined");
  CHECK_REFUSED(machine("aag 4000000000 0 0 0 0\n"), "too large");
  CHECK_REFUSED(machine("aig 1 0 0 1 1\n2\n\x85"s), "m: the binary gates");
}

}  // namespace
}  // namespace veil::io
