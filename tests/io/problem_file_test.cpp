#include <string>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/flags.hpp"
#include "helpers/refusal.hpp"
#include "io/problem/load.hpp"
#include "ltl/formula/lasso.hpp"

namespace veil::io {
namespace {

using ltl::SignalSet;
using problem::Problem;
using Names = std::vector<std::string>;

/// The members of the object, without its braces.
Problem with(const std::string& members, ProblemRequest flags = {}) {
  flags.problem = Input{"p.json", "{" + members + "}"};
  return load_problem(flags).problem;
}

Names names_of(const Problem& problem) {
  Names names;
  for (const problem::Declaration& signal : problem.signals) names.push_back(signal.name);
  return names;
}

const std::string booleans = R"("inputs": ["a", "b"], "outputs": ["o"], )";
const std::string variables = R"("inputs": [{"name": "x", "range": [3, 5]}, "a"],
    "outputs": [{"name": "m", "values": ["p", "q", "r"]}, {"name": "c", "range": [9, 9]}], )";

TEST_CASE("a variable is its bits, is hidden whole, and stays in its range") {
  const Problem problem = with(variables + R"("hidden": ["x"], "costs": {"x": 4}, "budget": 4)");
  CHECK(names_of(problem) == Names{"x_0", "x_1", "a", "m_0", "m_1", "c_0"});
  CHECK(problem.hidden == SignalSet{0, 1});
  CHECK(problem.signals.variable_of(1)->high == 5);
  CHECK(holds(problem.assumptions, {{{0}}, {{1, 3, 4}}}));
  CHECK(!holds(problem.assumptions, {{{0}}, {{0, 1}}}));
  CHECK((problem.spec == problem.output_ranges));
  CHECK(holds(problem.spec, {{{3}}, {{0, 1, 4}}}));
  CHECK(!holds(problem.spec, {{{3}}, {{3, 4}}}));
  CHECK(!holds(problem.spec, {{}, {{5}}}));
  CHECK(with(variables + R"("hidden": [])", test::request({{"--ins", "/^m$/"}})).inputs().size() ==
        2);

  CHECK_REFUSED(with(variables + R"("hidden": ["x_1"])"), "a bit of 'x'");
  CHECK_REFUSED(with(variables + R"("hidden": [])", test::request({{"--ins", "x_0"}})),
                "must all be inputs");
  CHECK_REFUSED(with(R"("inputs": [{"name": "x", "range": [3, 1]}])"),
                "1:22: the range of 'x' is empty");
  CHECK_REFUSED(with(R"("inputs": [{"name": "x", "range": [0, 1.5]}])"), "expected an integer");
  CHECK_REFUSED(with(R"("inputs": [{"name": "x", "values": []}])"), "at least one");
  CHECK_REFUSED(with(R"("inputs": [{"name": "x", "values": ["p", "p"]}])"), "twice");
  CHECK_REFUSED(with(R"("inputs": [{"name": "x"}])"), "either 'range' or 'values'");
  CHECK_REFUSED(with(R"("inputs": [{"name": "x", "range": [0, 1]}, "x_0"])"), "declared twice");
  CHECK_REFUSED(with(R"("inputs": [{"name": "x", "range": [0, 1]}], "outputs": ["x"])"),
                "declared twice");
}

TEST_CASE("conjuncts have their text and place") {
  const Problem problem = with(booleans + "\n" + R"("spec": ["\"a\" & F b", "G o"])");
  REQUIRE(problem.conjuncts.size() == 3);
  CHECK(problem.conjuncts[1].text == "F b");
  CHECK(problem.conjuncts[1].place.line == 2);
  CHECK(problem.conjuncts[1].place.column == 19);
  CHECK(!problem.premise);
}

TEST_CASE("a premise is noted, or becomes an assumption") {
  const Problem meant = with(booleans + R"("assume": "G a", "spec": "F o & X b")");
  const ltl::Lasso fails_premise{{}, {{}}};
  for (const char* spec :
       {R"("spec": "G a -> F o & X b")", R"("spec": ["G a -> F o", "G a -> X b"])",
        R"("define": {"all": "G a -> F o & X b"}, "spec": "all")",
        R"("assumptions": ["G a",], "guarantees": ["F o", "X b", /* */ ])"}) {
    INFO(spec);
    const Problem noted = with(booleans + spec);
    REQUIRE(noted.premise);
    CHECK(holds(noted.spec, fails_premise));
    CHECK(noted.assumptions.is_true());
    const Problem moved = with(booleans + spec, test::request({{"--assume-premise", ""}}));
    ltl::Pool& pool = *moved.pool;
    CHECK((moved.assumptions == always(pool.signal(0))));
    CHECK((moved.spec == (eventually(pool.signal(2)) & next(pool.signal(1)))));
    CHECK(moved.conjuncts.size() == meant.conjuncts.size());
    CHECK(!moved.premise);
  }
  CHECK(!with(booleans + R"("spec": ["G a -> F o", "X b"])").premise);
  CHECK_REFUSED(with(booleans + R"("assumptions": ["a"], "spec": "o")"), "'assume'");
  CHECK_REFUSED(with(booleans + R"("guarantees": [], "hyper": [])"), "HyperLTL");
}

TEST_CASE("assumptions that nothing satisfies are refused") {
  CHECK_REFUSED(with(booleans + "\n" + R"("assume": ["G a", "F b & F !a", "b"])"),
                "2:26: nothing satisfies");
  CHECK_REFUSED(with(variables + R"("assume": "x_0 & x_1")"), "nothing satisfies");
  CHECK_REFUSED(with(booleans + R"("assume": "Y a")"), "nothing satisfies");
  CHECK_REFUSED(with(booleans + R"("assume": "G X[!] a", "finite": true)"), "nothing satisfies");
  CHECK_REFUSED(with(booleans + R"("spec": "a & !a -> o", "assume_premise": true)"),
                "nothing satisfies");
}

TEST_CASE("each secret has its kind and its observer") {
  const Problem problem = with(variables + R"("observer_knows": "spec",
      "observers": {"ann": {"sees": ["m", "a"]}, "bob": {"knows": "transducer"}},
      "secrets": [{"never_knows": "x == 4", "from": "bob"}, {"secret": "F a", "from": "ann"},
                  {"never_knows": "a", "hindsight": "forever"}, {"never_knows": "a", "hindsight": 3}])");
  CHECK(problem.secrets[0].text == "x == 4");
  CHECK(problem.secrets[0].hindsight == 0U);
  CHECK(!problem.secrets[1].hindsight);
  CHECK(problem.secrets[2].hindsight == ltl::forever);
  CHECK(problem.secrets[3].hindsight == 3U);
  CHECK(problem.observer_of(0, {}).knows == problem::Knowledge::transducer);
  CHECK(problem.observer_of(0, {}).hidden.empty());
  CHECK(problem.observer_of(1, {}).knows == problem::Knowledge::spec);
  CHECK(problem.observer_of(1, {}).hidden == SignalSet{0, 1, 5});
  CHECK(problem.secrets[2].observer == 0);

  const auto secret = [](const std::string& members) {
    return with(booleans + R"("observers": {"ann": {}}, "secrets": [{)" + members + "}]");
  };
  CHECK_REFUSED(secret(R"("secret": "a", "never_knows": "a")"), "not both");
  CHECK_REFUSED(secret(R"("secret": "a", "hindsight": 1)"), "'never_knows'");
  CHECK_REFUSED(secret(R"("never_knows": "a", "trigger": "b")"), "no trigger");
  CHECK_REFUSED(secret(R"("never_knows": "a", "hindsight": -1)"), "natural number");
  CHECK_REFUSED(secret(R"("never_knows": "a", "from": "anne")"), "the nearest one is 'ann'");
}

TEST_CASE("a window gives a mask to all that can be hidden and is not") {
  const Problem problem = with(variables + R"("window": 3, "hidden": ["m"], "budget": 0,
      "spec": "G !hide_a",
      "costs": {"c": null, "x": [{"when": "O hide_x", "cost": 5}, {"cost": 2}]})");
  CHECK(problem.mask_signals() == SignalSet{6, 7});
  CHECK(problem.name_of(6) == "hide_x");
  CHECK(!holds(problem.spec, {{}, {{7}}}));
  const problem::Mask& mask = problem.masks.at(0);
  CHECK(mask.covers == SignalSet{0, 1});
  CHECK((mask.prices.at(0).when == once(problem.pool->signal(6))));
  CHECK(mask.prices.at(0).cost == 5);
  CHECK(mask.otherwise == 2);

  const Problem inferred =
      load_problem(
          test::request({{"--formula", "G(hide_o -> a U o)"}, {"--ins", "a"}, {"--window", "1"}}))
          .problem;
  CHECK(names_of(inferred) == Names{"a", "o", "hide_a", "hide_o"});
  CHECK(inferred.hidden == SignalSet{});
  CHECK_REFUSED(
      load_problem(test::request({{"--formula", "hide_b"}, {"--ins", "a"}, {"--window", "1"}})),
      "not declared");

  CHECK_REFUSED(with(R"("window": 0)"), "from 1 to 1000");
  CHECK_REFUSED(with(R"("inputs": ["a", "hide_a"], "window": 1)"), "the mask of 'a'");
  const std::string price = R"("costs": {"a": [{"when": "X b", "cost": 1}, {"cost": 2}]})";
  CHECK_REFUSED(with(booleans + price), "needs a 'window'");
  CHECK_REFUSED(with(booleans + price, test::request({{"--window", "2"}})), "looks ahead");
  CHECK_REFUSED(with(booleans + R"("costs": {"a": [{"when": "b", "cost": 1}]})"), "must end with");
  CHECK_REFUSED(with(booleans + R"("costs": {"a": [{"cost": 1}, {"cost": 2}]})"), "never applies");
}

TEST_CASE("a finite word ends by an output that everyone sees") {
  const Problem problem = with(booleans + R"json("finite": true, "spec": "X o & G(a -> X[!] b)",
      "observers": {"ann": {"sees": []}}, "secrets": [{"never_knows": "!a", "from": "ann"}])json");
  CHECK(names_of(problem) == Names{"a", "b", "o", "alive"});
  CHECK(!problem.signals[3].cost);
  CHECK(problem.observer_of(0, {}).hidden == SignalSet{0, 1, 2});
  CHECK(holds(problem.spec, {{{3}}, {{0}}}));
  CHECK(!holds(problem.spec, {{{0, 3}}, {{1}}}));
  CHECK(!holds(problem.spec, {{}, {{2, 3}}}));
  CHECK(!holds(problem.secrets[0].formula, {{}, {{}}}));
  CHECK(names_of(
            load_problem(test::request({{"--formula", "F alive"}, {"--ins", ""}, {"--finite", ""}}))
                .problem) == Names{"alive", "alive_"});
}

}  // namespace
}  // namespace veil::io
