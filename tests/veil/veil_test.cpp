#include "veil/veil.hpp"

#include <future>

#include "driver/verify.hpp"
#include "helpers/catch.hpp"
#include "io/machine/machine.hpp"
#include "io/write/machine.hpp"
#include "machine/encoding.hpp"

namespace veil {
namespace {

/// The output repeats the input, and the secret is about both.
Definition echo() {
  return {.inputs = {"in, put"},
          .outputs = {"o"},
          .spec = {R"(G(o <-> "in, put"))"},
          .secrets = {{.formula = R"(o & X "in, put")", .trigger = "o"}},
          .costs = {{"in, put", 3}, {"o", 2}}};
}

TEST_CASE("a built problem is solved by both pipelines at once") {
  const Problem problem = Problem::build(echo());
  REQUIRE(problem.inputs() == Signals{"in, put"});
  auto other = std::async(std::launch::async, [&] {
    return synthesize(problem, {Privacy::certified, Pipeline::safraless});
  });
  for (const Synthesis& answer : {synthesize(problem, {.verify = true}), other.get()}) {
    REQUIRE(answer.verdict == Realizability::realizable);
    REQUIRE(answer.hidden == Signals{"o"});
    REQUIRE(answer.cost == 2);
    REQUIRE(answer.optimal);
    for (const Format format : {Format::hoa, Format::aiger}) {
      REQUIRE(check_machine(problem, answer.machine->text(format)).verdict == Validity::holds);
    }
  }
}

TEST_CASE("a check returns the leak") {
  Definition definition = echo();
  const Synthesis answer = synthesize(Problem::build(definition));
  definition.hidden = Signals{};
  const Problem exposed = Problem::build(definition);
  REQUIRE(synthesize(exposed).verdict == Realizability::unrealizable);

  const Check check = check_machine(exposed, answer.machine->text());
  REQUIRE(check.verdict == Validity::violated);
  REQUIRE_FALSE(check.violation);
  REQUIRE(check.leaks.size() == 1);
  const Lasso& run = check.leaks[0].witness;
  REQUIRE((run.prefix.empty() ? run.cycle : run.prefix)[0] == Signals{"in, put", "o"});
}

TEST_CASE("bad input is an Error") {
  REQUIRE_THROWS_AS(Problem::parse(R"({"spec": "G("})"), Error);
  REQUIRE_THROWS_AS(Problem::load("no such file.json"), Error);
  REQUIRE_THROWS_AS(Problem::build({.inputs = {"\xFF"}}), Error);
  REQUIRE_THROWS_AS(synthesize(Problem::build(echo()), {.max_states = 0}), Error);
  REQUIRE_THROWS_AS(check_machine(Problem::build(echo()), "no machine"), Error);
}

TEST_CASE("a limit or a stop gives an unknown verdict") {
  const Problem endless = Problem::build({{"i"}, {"o"}, {"G(i <-> X[60] o)"}});
  const Synthesis late = synthesize(endless, {.limits = {.time = std::chrono::milliseconds(50)}});
  REQUIRE(late.verdict == Realizability::unknown);
  REQUIRE(late.summary.find("time limit") != std::string::npos);

  std::stop_source source;
  source.request_stop();
  REQUIRE(synthesize(endless, {.limits = {.stop = source.get_token()}}).verdict ==
          Realizability::unknown);
}

/// A problem and a one-state machine in which output k copies input k.
struct Wires {
  explicit Wires(ltl::Signal count) {
    machine.states.push_back({machine.manager.terminal(0)});
    for (ltl::Signal k = 0; k < count; ++k) {
      problem.signals.declare({"i" + std::to_string(k), problem::Role::input});
      problem.signals.declare({"o" + std::to_string(k), problem::Role::output});
      machine.states[0].outputs.push_back(machine.manager.literal(2 * k));
    }
    machine.inputs = problem.inputs();
    machine.outputs = problem.outputs();
  }

  problem::Problem problem;
  machine::Machine machine;
};

TEST_CASE("verification finds each kind of broken promise") {
  Wires wires(1);
  const bool is_listed = GENERATE(true, false);
  const auto fault = [&](problem::Privacy privacy = problem::Privacy::plain) {
    const machine::Controller result =
        is_listed ? machine::Controller(wires.machine) : encode(wires.machine);
    const auto max_states = is_listed ? std::optional(1U) : std::nullopt;
    return driver::fault_of(wires.problem, result, {{0}, 1}, privacy, max_states).value_or("none");
  };
  ltl::Pool& pool = *wires.problem.pool;
  wires.problem.spec = always(iff(pool.signal(0), pool.signal(1)));
  wires.problem.secrets = {{"input", pool.signal(0), pool.constant(true)}};
  REQUIRE(fault() == "none");
  REQUIRE(fault(problem::Privacy::certified) == "has other signals than the problem");
  wires.problem.observers[0].knows = problem::Knowledge::spec;
  REQUIRE(fault() == R"(does not keep "input")");
  wires.machine.states[0].outputs[0] = wires.machine.manager.literal(0, false);
  REQUIRE(fault() == "violates the specification");
  wires.problem.semantics = problem::Semantics::moore;
  REQUIRE(fault() == "is no Moore machine");
  wires.machine.states.push_back(wires.machine.states[0]);
  if (is_listed) REQUIRE(fault() == "has too many states");
}

TEST_CASE("verification finds a circuit whose wires are not functions") {
  const Wires wires(1);
  machine::SymbolicMachine circuit = encode(wires.machine);
  const auto fault = [&] {
    return driver::fault_of(wires.problem, circuit, {}, problem::Privacy::plain, {});
  };
  circuit.wires[0].second = circuit.manager.literal(1, false);
  REQUIRE(fault() == "reads a wire before it is set");
  circuit.wires = {{1, circuit.manager.constant(true)}, {1, circuit.manager.constant(false)}};
  REQUIRE(fault() == "does not set each wire once");
  circuit.wires.clear();
  REQUIRE(fault() == "does not set each wire once");
}

TEST_CASE("a machine with 2^125 output letters is written small, and read back the same") {
  Wires wires(125);
  // The parity of 20 inputs has no short sum of products either.
  dd::Diagram& parity = wires.machine.states[0].outputs[19];
  for (ltl::Signal k = 0; k < 19; ++k) parity = parity ^ wires.machine.manager.literal(2 * k);

  for (const auto format : {io::MachineFormat::hoa, io::MachineFormat::aiger}) {
    const std::string text = write_machine(wires.problem, wires.machine, {}, format);
    REQUIRE(text.size() < 20'000);
    const automata::Automaton read =
        io::read_machine(io::Input{"machine", text}, wires.problem, problem::Privacy::plain)
            .controller.computations();
    REQUIRE(edge_count(read) == 1);
    REQUIRE(read.edges[0][0].label == computations(wires.machine, read.manager).edges[0][0].label);
  }
}

}  // namespace
}  // namespace veil
