#include "io/problem/load.hpp"

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/flags.hpp"
#include "helpers/refusal.hpp"
#include "io/formats/text.hpp"

namespace veil::io {
namespace {

using namespace std::string_literals;
using ltl::SignalSet;
using problem::Problem;

Problem from_json(const std::string& text, ProblemRequest flags = {}) {
  flags.problem = Input{"p.json", text};
  return load_problem(flags).problem;
}

/// Such as "a b / c": the inputs, then the outputs.
std::string signals_of(const Problem& problem) {
  std::string text;
  for (const ltl::Signal signal : problem.inputs()) text += problem.name_of(signal) + " ";
  text += "/";
  for (const ltl::Signal signal : problem.outputs()) text += " " + problem.name_of(signal);
  return text;
}

std::string signals_of(const ProblemRequest& request) {
  return signals_of(load_problem(request).problem);
}

struct Folder {
  Folder() { std::filesystem::create_directories(path); }
  ~Folder() { std::filesystem::remove_all(path); }
  Input write(const std::string& name, const std::string& text) {
    std::ofstream(path / name, std::ios::binary) << text;
    return {(path / name).string()};
  }

  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("veil-load-" + std::to_string(getpid()));
};

const char* const complete = R"json({
  "inputs": ["a", "r_0", "r_1"], "outputs": ["b"],  // a comment
  "spec": ["G a", /* another */ "F b"],
  "secrets": ["X a", {"name": "n", "secret": "b", "trigger": "r[1]"}],
  "costs": {"r[1]": 5, "r": 2, "b": null}, "budget": 9, "hidden": ["r"],
  "observer_knows": "spec", "semantics": "moore", "name": "N", "description": "D"
})json";

TEST_CASE("every key of a problem file has its effect") {
  const Problem problem = from_json(complete);
  ltl::Pool& pool = *problem.pool;
  CHECK(signals_of(problem) == "a r_0 r_1 / b");
  CHECK((problem.spec == (always(pool.signal(0)) & eventually(pool.signal(3)))));
  REQUIRE(problem.secrets.size() == 2);
  CHECK(problem.secrets[0].name == "X a");
  CHECK(problem.secrets[0].trigger.is_true());
  CHECK(problem.secrets[1].name == "n");
  CHECK((problem.secrets[1].trigger == pool.signal(2)));
  CHECK(problem.hidden == SignalSet{1, 2});
  CHECK(problem.cost_of({0, 1, 2}) == 8);
  CHECK(!problem.signals[3].cost);
  CHECK(problem.budget == 9U);
  CHECK(problem.greatest_knowledge() == problem::Knowledge::spec);
  CHECK(problem.semantics == problem::Semantics::moore);
  CHECK(problem.name + problem.description == "ND");

  CHECK(from_json("{}").spec.is_true());
  CHECK(!from_json("{}").hidden);
  CHECK(from_json(R"({"hidden": []})").hidden == SignalSet{});
}

TEST_CASE("flags override the file") {
  const Problem problem = from_json(complete, test::request({{"--formula", "a"},
                                                             {"--ins", "r"},
                                                             {"--secret", "F a"},
                                                             {"--hide", " a , b"},
                                                             {"--cost", "b=7, r_0=never"},
                                                             {"--budget", "8"},
                                                             {"--observer-knows", "nothing"},
                                                             {"--semantics", "mealy"}}));
  CHECK(signals_of(problem) == "r_0 r_1 / a b");
  CHECK((problem.spec == problem.pool->signal(2)));
  CHECK(problem.secrets.size() == 1);
  CHECK(problem.hidden == SignalSet{2, 3});
  CHECK(problem.cost_of({1, 3}) == 12);
  CHECK(!problem.signals[0].cost);
  CHECK(problem.greatest_knowledge() == problem::Knowledge::nothing);
  CHECK(problem.semantics == problem::Semantics::mealy);
}

TEST_CASE("given one list, the other signals make up the other") {
  const std::string formula = "G(i1 & i2 -> o)";
  CHECK(signals_of(test::request({{"--formula", formula}, {"--ins", "i2, i1"}})) == "i2 i1 / o");
  CHECK(signals_of(test::request({{"--formula", formula}, {"--outs", "o"}})) == "i1 i2 / o");
  CHECK(signals_of(test::request({{"--formula", formula}, {"--ins", ""}})) == "/ i1 i2 o");
  CHECK(signals_of(test::request(
            {{"--formula", formula}, {"--ins", "/^i\\d$/"}, {"--outs", "o"}})) == "i1 i2 / o");
  CHECK(signals_of(test::request({{"--formula", "\"x,y\" & z"}, {"--ins", "\"x,y\""}})) ==
        "x,y / z");
  CHECK(load_problem(test::request({{"--formula", formula}, {"--outs", "o"}, {"--secret", "i3"}}))
            .warnings.size() == 1);
  CHECK(signals_of(test::request({{"--formula", formula}})) == "i1 i2 / o");
  CHECK_REFUSED(load_problem(test::request({{"--formula", "i1 -> lamp"}})), "--ins");
  CHECK_REFUSED(from_json(R"({"spec": "i1 -> o"})"), "not declared");
  CHECK_REFUSED(
      load_problem(test::request({{"--formula", formula}, {"--ins", "i1"}, {"--outs", "o"}})),
      "'i2' is not declared");
  CHECK_REFUSED(load_problem(test::request({{"--formula", formula}, {"--ins", "i1 i2"}})),
                "nearest declared one is 'i1 i2'");
  CHECK_REFUSED(load_problem(test::request({{"--formula", "r[0]"}, {"--ins", "r"}})),
                "'r[0]' is not declared");
  CHECK_REFUSED(
      load_problem(test::request({{"--formula", formula}, {"--ins", "o"}, {"--outs", "o"}})),
      "both an input and an output");
}

TEST_CASE("files are found beside the file that needs them") {
  Folder folder;
  const Input ltl = folder.write("s.LTL", "\xEF\xBB\xBFG(a ->\r\n F b)\r\n");
  folder.write("s.part", "# signals\r\n.INPUTS: a,\r\n  c\r\n\r\n.outputs b\r\n");
  folder.write("t.hoa",
               R"(HOA: v1 Start: 0 AP: 1 "c" Acceptance: 0 t --BODY-- State: 0 [0] 0 --END--)");
  CHECK(signals_of({.problem = ltl}) == "a c / b");
  CHECK(signals_of(test::request({{"--file", ltl.path}})) == "a c / b");
  CHECK(signals_of(test::request({{"--part-file", folder.write("o.part", ".outputs a").path}},
                                 ltl)) == "c b / a");

  const Problem problem =
      load_problem(
          {folder.write("p", R"({"spec": {"file": "s.LTL"}, "secrets": [{"file": "t.hoa"}]})")})
          .problem;
  CHECK(signals_of(problem) == "a c / b");
  CHECK(problem.secrets.at(0).formula.is(ltl::Op::automaton));
  CHECK_REFUSED(load_problem({folder.write("q.json", R"({"spec": {"file": "none.ltl"}})")}),
                "q.json:1:19: ");
  CHECK_REFUSED(load_problem({folder.write("r.json", R"({"spec": {"file": "r.json"}})")}),
                "a problem in JSON");
  CHECK_REFUSED(load_problem({Input{folder.path.string()}}), "cannot read");
  CHECK_REFUSED(load_problem(test::request(
                    {{"--part-file", folder.write("u.part", ".inputs a\n.ouputs b").path}}, ltl)),
                "u.part:2:1: ");
}

TEST_CASE("every Unicode encoding and line end gives the same text") {
  const std::string clean = "aä\n😀";
  const std::vector<std::string> saved{clean,
                                       "\xEF\xBB\xBF" + clean,
                                       "aä\r\n😀\x1A",
                                       "aä\r😀",
                                       "\xFF\xFE\x61\0\xE4\0\r\0\n\0\x3D\xD8\0\xDE"s,
                                       "\x61\0\xE4\0\n\0\x3D\xD8\0\xDE"s,
                                       "\xFE\xFF\0\x61\0\xE4\0\n\xD8\x3D\xDE\0"s,
                                       "\xFF\xFE\0\0\x61\0\0\0\xE4\0\0\0\n\0\0\0\0\xF6\x01\0"s};
  for (const std::string& bytes : saved) CHECK(decode("f", bytes).text() == clean);
  CHECK(signals_of(from_json("{\"inputs\": [\"a\"]} // caf\xE9")) == "a /");
  CHECK_REFUSED(from_json("{\"inputs\": [\"caf\xE9\"]}"),
                "p.json:1:17: this character is not in UTF-8");
  CHECK_REFUSED(load_problem(test::request({{"--formula", "caf\xE9"}, {"--ins", ""}})),
                "not in UTF-8");
  CHECK_REFUSED(from_json("{} \0{}"s), "zero byte");
}

TEST_CASE("errors in a problem file point at what the user wrote") {
  CHECK_REFUSED(from_json("{\n \"input\": []}"),
                "p.json:2:2: unknown key 'input'; the nearest known one is 'inputs'");
  CHECK_REFUSED(from_json(R"({"budget":1,"budget":2})"),
                "p.json:1:13: the key 'budget' is repeated");
  CHECK_REFUSED(from_json(R"({"inputs": ["ä"], "spec": "\"\u00e4\"\n& ä & b"})"),
                "p.json:1:46: the signal 'b'");
  CHECK_REFUSED(from_json(R"({"spec": {"hoa": "HOA: v1\nStart: x"}})"),
                "p.json:1:35: expected a state's number");
  CHECK_REFUSED(from_json(R"({"secrets": [{"secret": "1", "triger": "1"}]})"),
                "unknown key 'triger'");
  CHECK_REFUSED(from_json(R"({"secrets": [{"trigger": "1"}]})"), "lacks the key 'secret'");
  CHECK_REFUSED(from_json(R"({"inputs": ["a",]})"), "p.json:1:16: JSON allows no comma");
  CHECK_REFUSED(from_json(R"({"inputs": ["a" "b"]})"), "p.json:1:17: this is not JSON");
  CHECK_REFUSED(from_json(R"({"inputs": "a"})"), "p.json:1:12: 'inputs' must be a list");
  CHECK_REFUSED(from_json(R"({"inputs": ["a", "a"]})"),
                "p.json:1:18: the signal 'a' is declared twice");
  CHECK_REFUSED(from_json(R"({"budget": -1})"), "natural number");
  CHECK_REFUSED(from_json(R"({"budget": 1.5})"), "natural number");
  CHECK_REFUSED(from_json(R"({"budget": 1e999})"), "p.json:1:12: ");
  CHECK_REFUSED(from_json(R"({"spec": 3})"), "expected a formula");
  CHECK_REFUSED(from_json(""), "p.json:1:1: ");
  CHECK_REFUSED(from_json(test::repeated("[", 2'000'000)), "nested too deeply");
}

TEST_CASE("costs, budget and hidden set must fit together") {
  CHECK_REFUSED(from_json(complete, test::request({{"--budget", "6"}})),
                "costs 7, which is over the budget of 6");
  CHECK_REFUSED(from_json(complete, test::request({{"--hide", "b"}})), "'b' cannot be hidden");
  CHECK_REFUSED(from_json(complete, test::request({{"--hide", "c"}})), "'c' is not declared");
  CHECK_REFUSED(from_json(complete, test::request({{"--cost", "a=1,a=2"}})), "two different costs");
  CHECK_REFUSED(from_json(complete, test::request({{"--cost", "a"}})), "NAME=VALUE");
  CHECK_REFUSED(from_json(complete, test::request({{"--cost", "a=18446744073709551609"}})),
                "overflows");
  CHECK(from_json(complete, test::request({{"--cost", "a=18446744073709551608"}}))
            .cost_of({0, 1, 2}) == ~problem::Cost{0});
}

TEST_CASE("a name of a certificate is refused only where that certificate is needed") {
  const Problem problem = from_json(R"({"inputs": ["a", "cert1_a"], "secrets": ["a"]})");
  CHECK_NOTHROW(require_certificate_names(problem, {1}));
  CHECK_REFUSED(require_certificate_names(problem, {0}), "'cert1_a'");
}

TEST_CASE("formulas to translate stay apart and need no declarations") {
  ProblemRequest request = test::request({{"--formula", "b U a"}, {"--hide", "a,z"}});
  request.overrides.formula_files = {{"f", "G c\nF a\n"}};
  const LoadedFormulas loaded = load_formulas(request);
  CHECK(loaded.texts == std::vector<std::string>{"b U a", "G c", "F a"});
  CHECK(signals_of(loaded.problem) == "b a c /");
  CHECK(loaded.problem.hidden == SignalSet{1});
  CHECK(loaded.warnings.size() == 1);
}

}  // namespace
}  // namespace veil::io
