#include <map>
#include <optional>
#include <set>

#include "check/gates/safety.hpp"
#include "check/independence.hpp"
#include "check/trace.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "support/base/sorted.hpp"

namespace veil::check {
namespace {

using machine::Circuit;
using Bits = std::vector<bool>;

Circuit any_circuit(test::Random& random, std::uint32_t inputs, std::uint32_t latches,
                    std::uint32_t outputs) {
  Circuit circuit{inputs, std::vector<Circuit::Wire>(latches)};
  const auto any_wire = [&](std::size_t first) {
    const std::size_t nodes = circuit.first_gate() + circuit.gates.size();
    return static_cast<Circuit::Wire>(2 * first + random.below(2 * (nodes - first)));
  };
  for (std::uint32_t i = 0; i < 3 * latches; ++i)
    circuit.gates.push_back({any_wire(1), any_wire(1)});
  for (Circuit::Wire& next : circuit.next) next = any_wire(1);
  while (circuit.outputs.size() < outputs)
    circuit.outputs.push_back(any_wire(circuit.first_latch()));
  return circuit;
}

/// The length of a shortest failing run, by a search through all states and inputs.
std::optional<std::size_t> steps_to_fail(const Circuit& circuit) {
  std::set<Bits> seen{Bits(circuit.next.size())};
  std::vector<Bits> layer(seen.begin(), seen.end());
  for (std::size_t steps = 1; !layer.empty(); ++steps) {
    for (const Bits& state : std::exchange(layer, {})) {
      for (std::uint32_t code = 0; code >> circuit.input_count == 0; ++code) {
        Bits inputs;
        while (inputs.size() < circuit.input_count)
          inputs.push_back((code >> inputs.size() & 1U) != 0);
        const auto [outputs, next] = react(circuit, inputs, state);
        if (!outputs[allowed_output]) continue;
        if (outputs[alarm_output]) return steps;
        if (seen.insert(next).second) layer.push_back(next);
      }
    }
  }
  return std::nullopt;
}

bool fails_on(const Circuit& circuit, const Stimuli& stimuli) {
  machine::Reaction<bool> step{.next = Bits(circuit.next.size())};
  for (const Bits& inputs : stimuli) {
    step = react(circuit, inputs, step.next);
    if (!step.outputs[allowed_output]) return false;
  }
  return step.outputs.at(alarm_output);
}

TEST_CASE("the searches on gates agree with a search through all states") {
  std::map<std::size_t, int> depths;
  for (std::uint32_t seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    Circuit circuit = any_circuit(random, random.below(3), 1 + random.below(8), 2);
    if (seed % 3 != 0) circuit.outputs[allowed_output] = 1;
    // The alarm waits for three latches, so that some failures are deep.
    for (int i = 0; i < 3; ++i) {
      const auto latch = circuit.first_latch() + random.below(circuit.next.size());
      circuit.gates.push_back(
          {circuit.outputs[alarm_output], static_cast<Circuit::Wire>(2 * latch)});
      circuit.outputs[alarm_output] = 2 * (circuit.first_gate() + circuit.gates.size() - 1);
    }
    const auto steps = steps_to_fail(circuit);
    ++depths[steps.value_or(0)];
    const Circuit merged = merge_equal_latches(circuit);
    REQUIRE(steps_to_fail(merged) == steps);
    for (const Circuit& searched : {circuit, merged}) {
      const auto failure = failure_by_induction(searched);
      REQUIRE(failure.has_value() == steps.has_value());
      if (failure) REQUIRE(fails_on(circuit, *failure));
    }
    if (!steps) continue;
    const Stimuli shortest = shortest_failure(circuit);
    REQUIRE(shortest.size() == steps);
    REQUIRE(fails_on(circuit, shortest));
  }
  CHECK(depths.size() > 4);
}

TEST_CASE("independence has the same verdict on gates and on diagrams, and its witness is real") {
  std::set<bool> verdicts;
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    problem::Problem problem;
    for (const char* name : {"secret", "open"})
      problem.signals.declare({name, problem::Role::input});
    for (const char* name : {"seen", "unseen"})
      problem.signals.declare({name, problem::Role::output});
    if (seed % 3 == 1)
      problem.assumptions = always(random.formula_with_past(*problem.pool, 2, 3, false));
    if (seed % 3 == 2)
      problem.assumptions = random.formula(*problem.pool, random.coin() ? 2 : 4, 3);
    const machine::GateMachine machine{{0, 1}, {2, 3}, any_circuit(random, 2, 4, 2)};
    const problem::Observer observer{.hidden = {0, 3}};

    const auto leak = find_dependence(problem, machine, {0}, observer);
    REQUIRE(leak.has_value() ==
            find_dependence(problem, in_diagrams(machine), {0}, observer).has_value());
    verdicts.insert(leak.has_value());
    if (!leak) continue;
    for (const ltl::Lasso& word : {leak->computation, *leak->twin}) {
      REQUIRE(satisfies(problem, problem.assumptions, word));
    }
    for (std::size_t step = 0; step <= leak->known_at; ++step) {
      const auto agree = [&](ltl::Signal signal) {
        return base::contains(letter_at(leak->computation, step), signal) ==
               base::contains(letter_at(*leak->twin, step), signal);
      };
      REQUIRE(agree(1));
      REQUIRE(agree(2) == (step != leak->known_at));
    }
  }
  CHECK(verdicts.size() == 2);
}

}  // namespace
}  // namespace veil::check
