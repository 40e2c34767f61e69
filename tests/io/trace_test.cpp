#include "io/machine/trace.hpp"

#include <string>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/flags.hpp"
#include "helpers/refusal.hpp"
#include "io/problem/load.hpp"
#include "io/write/csv.hpp"

namespace veil::io {
namespace {

using namespace std::string_literals;
using Rows = std::vector<std::string>;

const problem::Problem& example() {
  static const problem::Problem problem = load_problem({.problem = Input{"p.json", R"({
    "inputs": ["door", {"name": "level", "range": [-2, 2000]},
               {"name": "gear", "values": ["park", "drive", "a,b"]}],
    "outputs": ["lamp"], "coins": true})"}}).problem;
  return problem;
}

Trace trace_of(const std::string& bytes) {
  return read_trace({"t.csv", bytes}, example(), {"toss"});
}

Rows rows_of(const std::string& bytes) {
  const problem::SignalTable& signals = example().signals;
  Rows rows;
  for (const Trace::Step& step : trace_of(bytes).steps) {
    rows.emplace_back(!step.letter.empty() && step.letter.front() == 0 ? "1" : "0");
    for (const problem::Variable& variable : signals.variables()) {
      rows.back() += " " + variable.text_of(variable.code_in(step.letter));
    }
  }
  return rows;
}

TEST_CASE("a trace is the same however a spreadsheet saves it") {
  const std::string plain = "door,level,gear\n1,-2,park\n0,17,\"a,b\"\n";
  std::string wide = "\xFF\xFE";
  for (const char c : plain) wide += {c, '\0'};
  for (
      const std::string& bytes :
      {plain, wide,
       "\xEF\xBB\xBF"
       "door,level,gear\r\nTRUE,-2,park\r\nfalse,+17,\"a,b\"\r\n\r\n"s,
       "sep=;\ngear;door;level;;\nPark;WAHR;-2,00;;\n;;;;\na,b;FALSCH;17,0;;"s,
       "Log of Monday, 9 am\n\ntime\t Door \tlevel\tgear\tlamp\n9:00\t1\t\xE2\x88\x92"
       "2\tpark\n9:01\t0\t17.0\ta,b\t1\n"s,
       "\"door\",\"note\",\"level\",\"gear\"\r\"1\",\"two\nlines, \"\"quoted\"\"\", -2 ,park\r0,,17,\"a,b\""s}) {
    INFO(bytes);
    CHECK(rows_of(bytes) == Rows{"1 -2 park", "0 17 a,b"});
  }
}

TEST_CASE("a variable may have a column for each bit, and a coin may have one") {
  CHECK(rows_of("door,level,gear[0],gear_1\n0,0,1,0\n") == Rows{"0 0 drive"});
  CHECK(rows_of("door,level,gear\n1E+00,1.700e1,park\n") == Rows{"1 17 park"});
  const Trace trace = trace_of("toss,door,level,gear,lamp,time\n\n1,0,-2,park,1,noon\n");
  CHECK(trace.coins == ltl::SignalSet{example().signals.coin(0)});
  CHECK(trace.steps.at(0).letter == trace.coins);
  CHECK(trace.steps.at(0).row == 3);
  CHECK(trace.warnings.at(0).ends_with(": 'time'"));
  CHECK(trace_of("door,level,gear\n").coins.empty());
}

TEST_CASE("a bad trace is refused with its place and cause") {
  const std::string header = "door,level,gear\n";
  CHECK_REFUSED(trace_of(""), "empty");
  CHECK_REFUSED(trace_of("door,levle,gear\n"), "input 'level'; the nearest one is 'levle'");
  CHECK_REFUSED(trace_of("door,level,gear,door\n"), "t.csv:1:17: this is a second column");
  CHECK_REFUSED(trace_of(header + "2,0,park"), "t.csv:2:1: expected 0, 1, TRUE or FALSE");
  CHECK_REFUSED(trace_of(header + "1,2001,park"), "from -2 to 2000");
  CHECK_REFUSED(trace_of(header + "1,1.5,park"), "a whole number");
  CHECK_REFUSED(trace_of(header + "1,1.000,park"), "thousands or a fraction");
  CHECK_REFUSED(trace_of(header + "1,1.23E+03,park"), "rounded");
  CHECK_REFUSED(trace_of(header + "1,1,p\xE4rk"), "save the file as UTF-8");
  CHECK_REFUSED(trace_of(header + "1,1,0,park"), "more cells");
  CHECK_REFUSED(trace_of(header + "1,1,prak"), "the nearest one is 'park'");
  CHECK_REFUSED(trace_of(header + "1,,park"), "no value for 'level'");
  CHECK_REFUSED(trace_of(header + "1,1"), "no value for 'gear'");
  CHECK_REFUSED(trace_of(header + "1,1,\"park"), "never closed");
}

TEST_CASE("a name that a spreadsheet would run stays text, and is read back") {
  CHECK(csv_row({"=1+1", "@a", " +b", "-c", "-12", "a,\"b\"", "x;y", "l\n=1", ""}) ==
        "'=1+1,'@a,' +b,'-c,-12,\"a,\"\"b\"\"\",\"x;y\",l\\x0a=1,\n");
  const auto loaded =
      load_problem(test::request({{"--formula", "true"}, {"--ins", "\"=a\",A,a"}, {"--outs", ""}}));
  const Input log{"t.csv", csv_row({"a", "=a", "A"}) + "0,1,1\n"};
  CHECK(read_trace(log, loaded.problem).steps.at(0).letter == ltl::SignalSet{0, 1});
}

}  // namespace
}  // namespace veil::io
