// Machines with coins, masks, variables and ignored inputs, and counter-strategies: what is written
// reads back the same, and what breaks the order of a step is refused.

#include <string>

#include "automata/emptiness.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "helpers/refusal.hpp"
#include "io/machine/machine.hpp"
#include "io/problem/load.hpp"
#include "io/write/drawing/picture.hpp"
#include "io/write/machine.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using ltl::SignalSet;
using problem::Privacy;
using problem::Problem;

Problem problem_with(const std::string& keys) {
  return load_problem({.problem = Input{"p.json", "{" + keys + "}"}}).problem;
}

Problem simple(const std::string& keys = "") {
  return problem_with(R"("inputs": ["i", "j"], "outputs": ["o"], "secrets": ["i"])" + keys);
}

Input hoa(const std::string& propositions, const std::string& edges) {
  return {"m", "HOA: v1 Start: 0 Acceptance: 0 t AP: " + propositions + " --BODY-- State: 0 " +
                   edges + " --END--"};
}

const std::string echo = "[0&1 | !0&!1] 0";

machine::Machine random_machine(test::Random& random, const SignalSet& inputs,
                                const SignalSet& outputs) {
  machine::Machine machine{dd::Manager(), inputs, outputs};
  const auto input = [&] {
    return machine.manager.literal(inputs[random.below(inputs.size())], random.coin());
  };
  const auto condition = [&] {
    dd::Diagram letters = input();
    letters &= input();
    return letters ^ input();
  };
  machine.states.resize(1 + random.below(40));
  const auto target = [&] { return machine.manager.terminal(random.below(machine.states.size())); };
  for (auto& [next, values] : machine.states) {
    const dd::Diagram choice = condition();
    next = target();
    next = ite(choice, target(), next);
    while (values.size() < outputs.size()) values.push_back(condition());
  }
  return machine;
}

TEST_CASE("the machines of both players read back from each format") {
  Problem problem = problem_with(R"("inputs": ["i", {"name": "x", "range": [1, 3]}],
      "outputs": ["o", "state0"], "coins": true)");
  const SignalSet coins{problem.signals.coin(0), problem.signals.coin(1)};
  test::Random random(1);
  for (int round = 0; round < 12; ++round) {
    const bool is_system = round % 2 == 0;
    problem.semantics = is_system ? problem::Semantics::mealy : problem::Semantics::moore;
    const machine::Machine machine =
        is_system
            ? random_machine(random, base::set_union(problem.inputs(), coins), problem.outputs())
            : random_machine(random, problem.outputs(), problem.inputs());
    for (const auto format :
         {MachineFormat::hoa, MachineFormat::aiger, MachineFormat::binary_aiger}) {
      const Input file{"m", write_machine(problem, machine, {1, 2}, format)};
      const LoadedMachine loaded = is_system ? read_machine(file, problem, Privacy::plain)
                                             : read_counter_strategy(file, problem, Privacy::plain);
      REQUIRE(loaded.controller.is_deterministic());
      CHECK(loaded.hidden == SignalSet{1, 2});
      CHECK(loaded.coin_names.size() == (is_system ? 2 : 0));
      const machine::Machine expected = minimize(machine);
      const machine::Machine found = minimize(copy_to(machine.manager, loaded.controller.listed()));
      CHECK(write_machine(problem, found, {}, MachineFormat::hoa) ==
            write_machine(problem, expected, {}, MachineFormat::hoa));
    }
  }
}

TEST_CASE("a machine may ignore an input, but not leave out an output") {
  const Problem problem = simple();
  const Input circuit{"m", "aag 1 1 0 1 0\n2\n2\ni0 j\no0 o\n"};
  for (const Input& file : {hoa(R"(2 "j" "o")", echo), circuit}) {
    const machine::Controller controller = read_machine(file, problem, Privacy::plain).controller;
    CHECK(controller.inputs() == problem.inputs());
    CHECK(accepts(controller.computations(), {{{0}, {1, 2}}, {{0, 1, 2}, {}}}));
    CHECK(!accepts(controller.computations(), {{}, {{0, 2}}}));
  }
  CHECK_REFUSED(read_machine(hoa(R"(2 "i" "j")", "[t] 0"), problem, Privacy::plain),
                "lacks the problem's output 'o'");
}

TEST_CASE("coins are further inputs, where the problem allows them") {
  const Input file = hoa(R"(2 "toss" "o" coin-AP: 0)", echo);
  const Problem problem = simple(R"(, "coins": true)");
  const LoadedMachine loaded = read_machine(file, problem, Privacy::plain);
  CHECK(loaded.controller.inputs() == SignalSet{0, 1, problem.signals.coin(0)});
  CHECK(loaded.coin_names == std::vector<std::string>{"toss"});
  CHECK_REFUSED(read_machine(file, simple(), Privacy::plain), "--coins");
  CHECK_REFUSED(read_machine(hoa(R"(2 "i" "o" coin-AP: 0)", echo), problem, Privacy::plain),
                "also a signal");
  CHECK_REFUSED(
      read_machine(io::Input{"m", "aag 0 0 0 1 0\n0\no0 o\nc\ncoin: c\n"}, problem, Privacy::plain),
      "no input of the circuit");
}

TEST_CASE("masks are set before the step's inputs") {
  const Problem problem = simple(R"(, "window": 2, "costs": {"j": null, "o": null})");
  const auto read = [&](const std::string& edges) {
    return read_machine(hoa(R"(3 "i" "o" "hide_i")", edges), problem, Privacy::plain);
  };
  CHECK(read("[2 & (0&1 | !0&!1)] 0").controller.outputs() == problem.controlled());
  CHECK_REFUSED(read("[1 & (0&2 | !0&!2)] 0"), "masks that depend on the step's inputs");
  CHECK_REFUSED(read_machine(hoa(R"(2 "i" "o")", echo), problem, Privacy::plain), "mask 'hide_i'");
}

TEST_CASE("a counter-strategy reads only what is set before the inputs") {
  const Input copies_output = hoa(R"(3 "o" "i" "j" controllable-AP: 1 2)", "[2 & (0&1 | !0&!1)] 0");
  const Problem moore = simple(R"(, "semantics": "moore")");
  CHECK(read_counter_strategy(copies_output, moore, Privacy::plain).controller.outputs() ==
        moore.inputs());
  CHECK_REFUSED(read_counter_strategy(copies_output, simple(), Privacy::plain), "Mealy semantics");
  const Input copies_certificate = hoa(R"(3 "cert1_i" "i" "j")", "[2 & (0&1 | !0&!1)] 0");
  CHECK_REFUSED(read_counter_strategy(copies_certificate, moore, Privacy::certified),
                "depend on the step's certificates");
  CHECK_REFUSED(read_counter_strategy(copies_certificate, moore, Privacy::plain),
                "certified privacy");
  CHECK_REFUSED(read_counter_strategy(hoa(R"(3 "o" "i" "j")", "[0&1&2] 0"), moore, Privacy::plain),
                "no move for the input '!o'");
}

TEST_CASE("a picture shows variables by value") {
  const Problem problem = problem_with(R"("inputs": [{"name": "x", "range": [10, 15]}],
      "outputs": [{"name": "gear", "values": ["park", "drive", "reverse"]}])");
  const auto lines_of = [&](const std::string& edges) {
    const Input file = hoa(R"(5 "x_0" "x_1" "x_2" "gear_0" "gear_1")", edges);
    const auto controller = read_machine(file, problem, Privacy::plain).controller;
    const Picture picture = picture_of(problem, controller, {}, 1);
    std::vector<std::string> lines;
    for (const Picture::Line& line : picture.arrows.at(0).lines) {
      lines.emplace_back();
      for (const Picture::Span& span : line.joined()) lines.back() += span.text;
    }
    return base::sorted_set(lines);
  };
  using Lines = std::vector<std::string>;
  CHECK(lines_of("[0&!1&2 & !3&4] 0 [!(0&!1&2) & !3&!4] 0") ==
        Lines{"x != 15 / gear == park", "x == 15 / gear == reverse"});
  CHECK(lines_of("[1&2 & 3&4] 0 [1&!2 & 3&!4] 0 [!1 & !3&!4] 0") ==
        Lines{"x in {10..11, 14..15} / gear == park", "x in {12..13} / gear == drive"});
  CHECK(lines_of("[!3] 0") == Lines{"true / gear != drive"});
}

}  // namespace
}  // namespace veil::io
