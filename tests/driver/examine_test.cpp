// What follows a verdict must never make it wrong, whatever the solver or the clock does.

#include <optional>
#include <string>

#include "driver/refutation.hpp"
#include "explain/caveats.hpp"
#include "helpers/catch.hpp"
#include "io/problem/load.hpp"
#include "machine/runner.hpp"
#include "support/limits/stopped.hpp"

namespace veil::driver {
namespace {

using problem::Verdict;

problem::Problem problem_with(const std::string& spec, const std::string& secrets = "") {
  const std::string text = R"({"inputs": ["i"], "outputs": ["o"], "hidden": ["i"], "spec": ")" +
                           spec + R"(", "secrets": [)" + secrets + "]}";
  return io::load_problem({.problem = io::Input{"problem.json", text}}).problem;
}

problem::Synthesis refuted() {
  return {problem::Privacy::plain, {.result = {Verdict::unrealizable}}};
}

const SynthesisOptions with_evidence{.verify = true, .counter_strategy = problem::Form::listed};

TEST_CASE("a counter-strategy is believed only if the judge accepts it") {
  const problem::Problem problem = problem_with("G(o & !i)");
  const bool raises_input = GENERATE(true, false);
  const problem::Solver solver = [&](const problem::Query&) {
    const ltl::Lasso word{{}, {raises_input ? problem.inputs() : ltl::SignalSet{}}};
    return problem::Result{Verdict::unrealizable, "",
                           machine::from_word(word, problem.outputs(), problem.inputs())};
  };
  problem::Synthesis synthesis = refuted();
  const auto fault = add_counter_strategy(problem, with_evidence, solver, synthesis);
  REQUIRE(fault.value_or("none") == (raises_input ? "none" : "the counter-strategy loses a play"));
  REQUIRE(synthesis.verified == raises_input);
}

TEST_CASE("a verdict outlasts a search for its counter-strategy that is stopped") {
  const problem::Solver solver = [](const problem::Query&) -> problem::Result {
    throw runtime::Stopped("interrupted");
  };
  problem::Synthesis synthesis = refuted();
  REQUIRE(!add_counter_strategy(problem_with("G(o & !i)"), with_evidence, solver, synthesis));
  REQUIRE(synthesis.verdict() == Verdict::unrealizable);
  REQUIRE(!synthesis.verified);
  REQUIRE(synthesis.unverified == "no counter-strategy was found: interrupted");
  REQUIRE(synthesis.no_counter_strategy == synthesis.unverified);
}

TEST_CASE("checks without time claim no more than the solver proved") {
  const runtime::Run run({});
  const bool leaks = GENERATE(true, false);
  const problem::Problem problem = problem_with(leaks ? "G(o <-> i)" : "G o", R"("F i")");
  const problem::Synthesis synthesis = Synthesizer(problem, {}).decide();
  const explain::Promise promise{
      synthesis.outcome.result.controller.value(), problem.inputs(), {0}};

  const problem::Caveats hasty =
      explain::caveats_of(problem, promise, explain::Allowance(runtime::Seconds(0)));
  REQUIRE(hasty.warnings.empty());
  REQUIRE(hasty.withstands == problem::Knowledge::nothing);

  const problem::Caveats patient =
      explain::caveats_of(problem, promise, explain::Allowance(std::chrono::hours(1)));
  REQUIRE(patient.warnings.size() == (leaks ? 1 : 0));
  REQUIRE(patient.withstands ==
          (leaks ? problem::Knowledge::nothing : problem::Knowledge::transducer));
}

TEST_CASE("a play is the same in every form of its machines, and follows their turns") {
  const runtime::Run run({});
  const problem::Problem delay = problem_with("!o & G(i <-> X o)");
  const problem::Problem foresight = problem_with("G(o <-> X i)");
  const machine::Controller system = Synthesizer(delay, {}).run().outcome.result.controller.value();
  const machine::Controller environment =
      Synthesizer(foresight, with_evidence).run().outcome.result.controller.value();

  const ltl::Lasso play = machine::play(system, environment);
  REQUIRE(holds(delay.spec, play));
  REQUIRE(!holds(foresight.spec, play));
  REQUIRE(machine::play(system.in_latches(), environment.in_latches()) == play);
  const machine::NondeterministicMachine open{system.inputs(), system.outputs(),
                                              system.computations()};
  REQUIRE(machine::play(open, environment) == play);
}

}  // namespace
}  // namespace veil::driver
