// Each part of a Definition reaches the solvers, and each part of an answer comes back.

#include "helpers/catch.hpp"
#include "veil/veil.hpp"

namespace veil {
namespace {

/// The output repeats the input one step later.
Definition delay(std::uint32_t hindsight) {
  return {.inputs = {"i"},
          .outputs = {"o"},
          .spec = {"G(o <-> Y i)"},
          .secrets = {{.never_knows = "i", .hindsight = hindsight}},
          .hidden = Signals{"i"},
          .observer = Observer::knows_spec};
}

Realizability verdict_of(const Definition& definition) {
  return synthesize(Problem::build(definition)).verdict;
}

TEST_CASE("hindsight, assumptions and observers decide the verdict") {
  REQUIRE(verdict_of(delay(0)) == Realizability::realizable);
  REQUIRE(verdict_of(delay(1)) == Realizability::unrealizable);
  REQUIRE(verdict_of(delay(hindsight_forever)) == Realizability::unrealizable);

  Definition predictable = delay(0);
  predictable.assume = {"G(i -> X i)"};
  REQUIRE(verdict_of(predictable) == Realizability::unrealizable);

  Definition watched = delay(1);
  watched.observers = {{"blind", {.sees = Signals{}}},
                       {"naive", {.knows = Observer::knows_nothing}}};
  watched.secrets[0].from = GENERATE("blind", "naive");
  REQUIRE(verdict_of(watched) == Realizability::realizable);
}

TEST_CASE("a machine is stepped by the values of variables") {
  const Problem problem = Problem::build(
      {.inputs = {"x", "gear"},
       .outputs = {"y", "sign"},
       .spec = {"y == 0", "G(next(y) == speed)", "G(sign == minus <-> gear == reverse)"},
       .variables = {{"x", {-2, 2}},
                     {"y", {-4, 4}},
                     {"gear", {.values = {"park", "drive", "reverse"}}},
                     {"sign", {.values = {"plus", "minus"}}}},
       .define = {{"speed", "2 * x"}}});
  REQUIRE(problem.inputs() == Signals{"x", "gear"});
  const Wanted wanted = GENERATE(Wanted::machine, Wanted::circuit);
  const Machine machine = *synthesize(problem, {.wanted = wanted}).machine;
  Execution run = Machine::parse(problem, machine.text(Format::aiger)).start();
  REQUIRE(run.step({{"x", -2}, {"gear", "reverse"}}) == Values{{"y", 0}, {"sign", "minus"}});

  for (const Values& wrong : {Values{{"x", 3}, {"gear", "park"}}, Values{{"x", 0}, {"gear", 0}},
                              Values{{"x", true}, {"gear", "park"}}, Values{{"x", 0}},
                              Values{{"x", 0}, {"gear", "park"}, {"z", 0}}}) {
    REQUIRE_THROWS_AS(run.step(wrong), Error);
  }
  Execution copy = run;
  for (Execution* each : {&run, &copy}) {
    REQUIRE(each->step({{"x", 1}, {"gear", "park"}}) == Values{{"y", -4}, {"sign", "plus"}});
  }
}

TEST_CASE("an unrealizable problem has a core, and a counter-strategy that the judge accepts") {
  Definition definition = delay(1);
  definition.outputs.emplace_back("p");
  definition.spec.emplace_back("GF p");
  const Problem problem = Problem::build(definition);
  const Synthesis answer = synthesize(problem, {.counter_strategy = true});
  REQUIRE(answer.core->spec == std::vector<std::string>{"G(o <-> Y i)"});
  REQUIRE(answer.core->secrets == std::vector<std::size_t>{0});
  const std::string strategy = answer.counter_strategy->text();
  REQUIRE(check_counter_strategy(problem, strategy).verdict == Validity::holds);

  definition.secrets.clear();
  const Check beaten = check_counter_strategy(Problem::build(definition), strategy);
  REQUIRE(beaten.verdict == Validity::violated);
  REQUIRE(beaten.violation);
}

TEST_CASE("a check and a trace say when she learns a step secret") {
  const Synthesis answer = synthesize(Problem::build(delay(0)));
  REQUIRE(answer.withstands == Observer::knows_transducer);
  const Problem later = Problem::build(delay(1));
  const Leak leak = check_machine(later, answer.machine->text()).leaks.at(0);
  REQUIRE(leak.known_at == leak.step.value() + 1);

  const Trace trace = replay(later, answer.machine->text(), "i\n0\n1\n0\n");
  REQUIRE(trace.steps.at(2) == Values{{"i", false}, {"o", true}});
  REQUIRE(trace.known_at.at(0) == 2U);
}

TEST_CASE("a window is paid for at the prices that apply") {
  Definition definition{.inputs = {"i"},
                        .outputs = {"o"},
                        .spec = {"!o", "G(o <-> X !o)"},
                        .secrets = {{.never_knows = "o & i"}},
                        .costs = {{"i", 5}, {"o", std::nullopt}},
                        .window = 4};
  REQUIRE(synthesize(Problem::build(definition)).cost == 10);
  definition.prices = {{"i", {{"!o", 2}}}};
  const Problem problem = Problem::build(definition);
  const Synthesis answer = synthesize(problem);
  REQUIRE(answer.cost == 4);
  REQUIRE(check_machine(problem, answer.machine->text()).cost == 4);
}

TEST_CASE("a secret about step 0 alone is warned of") {
  const Synthesis answer = synthesize(Problem::build({{"i"}, {"o"}, {"G o"}, {}, {{"i"}}}));
  REQUIRE(answer.warnings.at(0).kind == "first_step");
  REQUIRE(answer.report->html().find("<html") != std::string::npos);
}

TEST_CASE("both bare procedures give their stages, and a reproducible call repeats") {
  for (const auto& [pipeline, file] :
       {std::pair(Pipeline::safraless, "ucw.hoa"), std::pair(Pipeline::exact, "game.pg")}) {
    const auto solve = [&, pipeline = pipeline](unsigned threads) {
      return synthesize(Problem::build({{"r"}, {"g"}, {"G(r -> F g)"}, {}, {{"G(r -> g)"}}}),
                        {.privacy = Privacy::certified,
                         .pipeline = pipeline,
                         .limits = {.threads = threads, .reproducible = true},
                         .method = Method::paper,
                         .stages = true});
    };
    const Synthesis first = solve(1);
    const Synthesis second = solve(4);
    REQUIRE(first.stages.contains(file));
    REQUIRE(first.stages.contains("objective.ltl"));
    REQUIRE(first.stages == second.stages);
    REQUIRE(first.json == second.json);
    REQUIRE(first.machine->text() == second.machine->text());
  }
}

TEST_CASE("an error has its place") {
  try {
    Problem::parse("{\n\"spec\": \"G(\"}");
    FAIL("no error");
  } catch (const Error& error) {
    REQUIRE(error.place().line == 2);
  }
  REQUIRE_THROWS_AS(Problem::build({.secrets = {{.formula = "1", .never_knows = "1"}}}), Error);
  REQUIRE_THROWS_AS(Problem::build({.variables = {{"x", {0, 3}}}}), Error);
}

}  // namespace
}  // namespace veil
